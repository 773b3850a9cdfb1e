using System.Collections.Concurrent;

namespace StreamAverager.Tests;

/// <summary>A sink that keeps everything that it is given.</summary>
[BoxType("probe", StreamKind.None)]
internal sealed record ProbeSettings : BoxSettings
{
    [Input(StreamKind.Any)]
    public required string Input { get; init; }

    public override Box Create() => new Probe();
}

internal sealed record Result(string Condition, double Time, long Count, double[] Values, double[] Error, double[] Low, double[] Up);

internal sealed class Probe : Box
{
    private readonly ConcurrentQueue<Result> _results = new();

    public List<Layout> Layouts { get; } = [];

    public List<Result> Results => [.. _results];

    public List<Marker> Markers { get; } = [];

    public List<double> Values { get; } = [];

    public List<double> Stamps { get; } = [];

    public int Breaks { get; private set; }

    public override void OnLayout(SignalLayout layout) => Layouts.Add(layout);

    public override void OnLayout(MatrixLayout layout) => Layouts.Add(layout);

    public override void OnMarker(in Marker marker) => Markers.Add(marker);

    public override void OnSignal(in SignalBlock block)
    {
        Values.AddRange(block.Values);
        Stamps.AddRange(block.Stamps);
        Breaks += block.AfterBreak ? 1 : 0;
    }

    public override void OnMatrix(in Matrix m) =>
        _results.Enqueue(new Result(Node.ConditionOf(m), m.Time, m.Count, [.. m.Values], [.. m.Error], [.. m.Low], [.. m.Up]));
}
