using System.ComponentModel;
using StreamAverager.Graph;

namespace ExamplePlugin;

[BoxType("despike", StreamKind.Signal)]
[Description("Replaces each sample by the median of itself and its two neighbours.")]
internal sealed record DespikeSettings : BoxSettings
{
    [Input(StreamKind.Signal), Description("The signal, at 10 Hz or more.")]
    public required string Input { get; init; }

    // Each sample waits for the next. Declaring that keeps the markers waiting for it too.
    public override SignalDelay HeldBack => new(Least: 0, Most: 0.1);

    public override Box Create() => new Despike();
}

internal sealed class Despike : Box
{
    private readonly double[] _stamp = [double.NaN];
    private double[] _before = [], _held = [], _median = [];
    private bool _isAfterBreak;

    public override void OnLayout(SignalLayout layout)
    {
        (_before, _held, _median) =
            (new double[layout.Channels.Count], new double[layout.Channels.Count], new double[layout.Channels.Count]);
        Emit(layout);
    }

    public override void OnSignal(in SignalBlock block)
    {
        _isAfterBreak |= block.AfterBreak;
        for (var i = 0; i < block.Stamps.Length; i++)
        {
            var next = block.Values.Slice(i * _held.Length, _held.Length);
            if (double.IsNaN(_stamp[0]))
                next.CopyTo(_held);
            else
                Release(next);
            _held.CopyTo(_before, 0);
            next.CopyTo(_held);
            _stamp[0] = block.Stamps[i];
        }
    }

    // No later sample will follow on, so the one that is held stands in for it.
    public override void OnFlush()
    {
        Release(_held);
        _stamp[0] = double.NaN;
    }

    private void Release(ReadOnlySpan<double> next)
    {
        for (var i = 0; i < _held.Length; i++)
            _median[i] = Math.Max(Math.Min(_before[i], _held[i]), Math.Min(Math.Max(_before[i], _held[i]), next[i]));
        Emit(new SignalBlock(_median, _stamp, _isAfterBreak));
        _isAfterBreak = false;
    }
}
