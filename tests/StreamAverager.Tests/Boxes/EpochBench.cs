namespace StreamAverager.Tests;

/// <summary>A graph whose box <c>epochs</c> gives out whatever epochs a test hands it: 10 Hz, from −0.2 s, conditions a and b.</summary>
internal sealed class EpochBench : IDisposable
{
    private const string Cutter = "epochs: { type: epoch, input: eeg, markers: markers }\n";

    private double _time;

    public EpochBench(string boxes, int samples, params string[] channels)
    {
        Graph = new TestGraph(TestGraph.Sources + Cutter + boxes);
        Graph["markers"].Emit(new MarkerLayout([new("code"), new("trust")]));
        Graph["epochs"].Emit(new MatrixLayout(
            [.. channels.DefaultIfEmpty("Cz").Select(label => new ChannelInfo(label, "microvolts"))], Axis.OfTime(-2, samples, rate: 10))
        {
            Conditions = ["a", "b"],
        });
        Graph.Call(_ => { });
    }

    public TestGraph Graph { get; }

    public Result Last => Graph.Probe.Results[^1];

    public void Send(double[] values, int condition = 0, double trust = 1)
    {
        Graph["epochs"].Emit(new Matrix(values, condition, ++_time) { MarkerValues = [1, trust] });
        Graph.Call(_ => { });
    }

    public void Mark(string code) => Graph["markers"].Emit(new Marker(code, _time + 0.5));

    /// <summary>Gives this bench's box the saved state of the same box on another.</summary>
    public void Resume(EpochBench earlier, string box)
    {
        using var state = new MemoryStream();
        earlier.Graph[box].Box.Save(new BinaryWriter(state));
        state.Position = 0;
        Graph[box].Box.Restore(new BinaryReader(state));
        Assert.That(state.Position, Is.EqualTo(state.Length));
    }

    public void Dispose() => Graph.Dispose();
}
