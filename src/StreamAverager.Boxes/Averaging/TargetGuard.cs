namespace StreamAverager.Boxes;

/// <summary>Knows when a small SME means nothing, so that a dead electrode or a stuck peak does not end a block.</summary>
internal sealed class TargetGuard
{
    // Microvolts. No electrode is this steady, and the rounding of filters stays far below.
    private const double Steadiest = 1e-5;
    private const double MostDeadShare = 0.1;

    private readonly Dictionary<int, long> _deadEpochs = [];
    private readonly Electrode[] _electrodes;
    private readonly Axis _axis;
    private readonly SignalDelay _delay;
    private readonly double _floor;
    private readonly bool _isPeakLatency;

    public TargetGuard(BoxHost host, MatrixLayout input, int[] channels, MeasureKind kind)
    {
        // A filter or a reference gives a dead channel a signal, so the source is asked. A repair box puts that right.
        var scored = host.Plan.Nearest<RepairSettings>() is null ? channels : [];
        _electrodes = [.. scored.Select(channel => host.ElectrodeOf(input.Channels[channel].Label)).OfType<Electrode>()];
        (_axis, _delay, _isPeakLatency) = (input.Axis, host.Plan.Delay, kind == MeasureKind.PeakLatency);
        _floor = input.Channels[channels[0]].Unit == Units.Microvolts ? Steadiest : double.Epsilon;
    }

    public void Add(in Matrix epoch)
    {
        var isDead = false;
        foreach (var electrode in _electrodes)
            isDead |= electrode.WasDead(epoch.Time + _axis.Points[0], epoch.Time + _axis.Points[^1], _delay);
        _deadEpochs[epoch.Condition] = _deadEpochs.GetValueOrDefault(epoch.Condition) + (isDead ? 1 : 0);
    }

    public void Reset() => _deadEpochs.Clear();

    /// <summary>Why a condition's score cannot meet a target, as words to follow "its"; null if it can.</summary>
    public string? DoubtOf(int condition, RunningScore score) =>
        score.Variation < _floor || _deadEpochs.GetValueOrDefault(condition) > MostDeadShare * score.Count ? "signal is flat"
        : _isPeakLatency && score.IsOnEdge ? "peak is on the window's edge"
        : null;
}
