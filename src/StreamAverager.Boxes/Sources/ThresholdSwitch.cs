using Serilog;

namespace StreamAverager.Boxes;

/// <summary>
/// Turns an analog line into 0 and 1. It switches on at the first sample past the threshold, and off half way back to the level at
/// rest, so that noise on a slow fade gives no second onset at any scale.
/// </summary>
internal sealed class ThresholdSwitch(double threshold, double? idle, double rate, ILogger log)
{
    // A backlight's flicker is shorter than the first. After the second it is at rest, even if that is a new level.
    private const double ShortestRest = 0.02, SureRest = 0.25;
    private const double SecondsBeforeAdvice = 10;

    private double? _direction;
    private double _rest = double.NaN;
    private long _below, _atRest, _past, _samples;
    private bool _isOn, _hasAdvised;

    public void Restart() => (_isOn, _below) = (false, 0);

    /// <summary>NaN stays NaN.</summary>
    public double Follow(double value)
    {
        if (!double.IsFinite(value))
            return value;

        _direction ??= idle > threshold || (idle is null && threshold < 0 && value > threshold) ? -1 : 1;
        var height = (value - threshold) * _direction.Value;
        _below = height > 0 ? 0 : _below + 1;
        _isOn = _below == 0 || (_isOn && !(_below > SureRest * rate || (_below > ShortestRest * rate && height < _rest / 2)));
        if (!_isOn)
            _rest = ++_atRest == 1 ? height : _rest + ((height - _rest) / Math.Clamp(rate, 1, _atRest));
        Advise(height > 0);
        return _isOn ? 1 : 0;
    }

    private void Advise(bool isPast)
    {
        _past += isPast ? 1 : 0;
        if (_hasAdvised || ++_samples < SecondsBeforeAdvice * rate || idle is not null || _past < 0.75 * _samples)
            return;
        _hasAdvised = true;
        log.Warning(
            "The line is mostly past 'threshold', so the markers may be the ends of its pulses. If so, set 'idle' to its level at rest");
    }
}
