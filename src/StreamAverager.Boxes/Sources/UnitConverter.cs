using System.Numerics.Tensors;
using Serilog;

namespace StreamAverager.Boxes;

/// <summary>Converts voltages to microvolts by their declared unit, never by a guess, and warns if they cannot be EEG.</summary>
internal sealed class UnitConverter
{
    // EEG swings by tens of microvolts in a second. These are far enough from that to be a wrong unit and nothing else.
    private const double SmallestSwing = 0.5, LargestSwing = 1e6;

    private readonly double[] _scales;
    private readonly Scratch _output = new();
    private readonly Extremes _extremes;
    private readonly bool _isScaled;
    private readonly ILogger _log;
    private long _samplesToWatch;

    public UnitConverter(ChannelInfo[] declared, string? trueUnit, double rate, string streamType, ILogger log)
    {
        var isEeg = streamType.Equals("EEG", StringComparison.OrdinalIgnoreCase);
        var scales = Array.ConvertAll(declared, channel =>
            channel.CarriesCodes()
                ? null
                : Units.ToMicrovolts(trueUnit ?? (channel.Unit is "" && isEeg ? Units.Microvolts : channel.Unit)));
        Channels = [.. declared.Zip(scales, (channel, scale) => scale is null ? channel : channel with { Unit = Units.Microvolts })];
        _scales = Array.ConvertAll(scales, scale => scale ?? 1);
        _isScaled = Array.Exists(_scales, scale => scale != 1);
        _extremes = new Extremes(_scales.Length);
        _extremes.Clear();
        (_samplesToWatch, _log) = (Samples.In(1, rate), log);

        if (isEeg && Array.TrueForAll(scales, scale => scale is null))
            log.Warning("The unit '{Unit:l}' is no known voltage, so nothing is converted. Set 'unit' to the true one", declared[0].Unit);
    }

    /// <summary>The channels after conversion.</summary>
    public IReadOnlyList<ChannelInfo> Channels { get; }

    /// <summary>The result lasts until the next call.</summary>
    public ReadOnlySpan<double> Convert(ReadOnlySpan<double> values)
    {
        var converted = _output.Take(_isScaled || _samplesToWatch > 0 ? values.Length : 0);
        for (var start = 0; start < converted.Length; start += _scales.Length)
        {
            var sample = converted.Slice(start, _scales.Length);
            TensorPrimitives.Multiply(values.Slice(start, _scales.Length), _scales, sample);
            if (_samplesToWatch > 0)
                Watch(sample);
        }

        return _isScaled ? converted : values;
    }

    private void Watch(ReadOnlySpan<double> sample)
    {
        _extremes.Add(sample);
        if (--_samplesToWatch == 0)
            Judge();
    }

    private void Judge()
    {
        var swings = Enumerable.Range(0, Channels.Count)
            .Where(i => Channels[i].Unit == Units.Microvolts)
            .Select(i => _extremes.Highest[i] - _extremes.Lowest[i])
            .Where(swing => swing > 0)
            .Order()
            .ToList();
        if (swings.Count > 0 && swings[swings.Count / 2] is (< SmallestSwing or > LargestSwing) and var swing)
        {
            _log.Warning(
                "The amplitudes are implausible for EEG in microvolts: a typical channel spans {Swing:G3} in a second. If the unit "
                + "is wrong, set 'unit' to the true one, such as {Guess:l}. Nothing has been rescaled by guessing",
                swing, swing < 0.002 ? "V" : swing < SmallestSwing ? "mV" : "uV");
        }
    }
}
