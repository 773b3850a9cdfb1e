using StreamAverager.Boxes;

namespace StreamAverager.Tests;

/// <summary>A graph driven by hand on the test's thread, with no sockets. Its sources are called eeg and markers.</summary>
internal sealed class TestGraph : IDisposable
{
    /// <summary>The two sources, for a graph to start with.</summary>
    public const string Sources = "eeg: { type: lsl-inlet }\nmarkers: { type: lsl-markers }\n";

    /// <param name="boxes">The boxes, unindented. A <c>probe</c> box keeps what it is given.</param>
    /// <param name="change">Changes the run's context.</param>
    public TestGraph(string boxes, Func<RunContext, RunContext>? change = null)
    {
        var context = new RunContext(Plan(boxes), Log.Logger);
        Nodes = Node.Build(change?.Invoke(context) ?? context);
        Call(box => box.OnStart());
    }

    public static BoxCatalog Catalog { get; } = new(BuiltInBoxes.Assembly, typeof(Probe).Assembly);

    public TestLog Log { get; } = new();

    public List<Node> Nodes { get; }

    /// <summary>The only probe.</summary>
    public Probe Probe => Nodes.Select(node => node.Box).OfType<Probe>().Single();

    /// <summary>The only account, which must balance.</summary>
    public Account Account
    {
        get
        {
            var account = Account.AllOf(Nodes).Single();
            Assert.That(account.IsBalanced, "The account does not balance.");
            return account;
        }
    }

    public Node this[string name] => Nodes.Single(node => node.Name == name);

    public static string Yaml(string boxes) => "version: 1\nboxes:\n  " + boxes.ReplaceLineEndings("\n  ");

    public static GraphPlan Plan(string boxes) => new GraphLoader(Catalog).Parse(Yaml(boxes), "test.yaml");

    public static StreamInfo Eeg(double rate, params string[] labels) =>
        new StreamInfo("Amp", "EEG", labels.Length, rate, SampleFormat.Double64)
            .WithChannels(labels.Select(label => new ChannelInfo(label, "microvolts")));

    public static StreamInfo TextMarkers { get; } = new("Stimuli", "Markers", 1, 0, SampleFormat.String);

    public Probe ProbeNamed(string name) => (Probe)this[name].Box;

    /// <summary>What a viewer would see of a box.</summary>
    public ErpSet ResultsOf(string name) => ResultsLook.At(this[name], idle: null, _ => { })!.Set;

    public SourceBox Source(string name = "eeg") => (SourceBox)this[name].Box;

    /// <summary>Connects a source. What a box throws is thrown here.</summary>
    public TestGraph Open(StreamInfo stream, string source = "eeg")
    {
        Drive(source, box => box.Open(stream));
        return this;
    }

    public void Close(string source = "eeg") => Drive(source, box => box.Close());

    /// <summary>Sends one chunk of a numeric stream.</summary>
    public void Send(IEnumerable<double> values, IEnumerable<double> stamps, double clockOffset = 0, string source = "eeg")
    {
        var times = stamps.ToArray();
        var chunk = new Chunk(Source(source).Stream!, times.Length) { Count = times.Length, ClockOffset = clockOffset };
        times.CopyTo(chunk.Stamps, 0);
        values.ToArray().CopyTo(chunk.Values, 0);
        Drive(source, box => box.Receive(chunk));
    }

    /// <summary>Sends evenly stamped samples as one chunk. The value is a function of the sample's number and the channel.</summary>
    public void Send(int first, int count, Func<int, int, double> value, double origin = 0)
    {
        var (stream, samples) = (Source().Stream!, Enumerable.Range(first, count).ToList());
        Send(
            samples.SelectMany(i => Enumerable.Range(0, stream.ChannelCount).Select(channel => value(i, channel))),
            samples.Select(i => origin + (i / stream.Rate)));
    }

    /// <summary>Sends a text marker, connecting the source first if need be.</summary>
    public void Mark(string code, double time, double clockOffset = 0)
    {
        if (Source("markers").Stream is null)
            Open(TextMarkers, "markers");
        var chunk = new Chunk(TextMarkers) { Count = 1, ClockOffset = clockOffset };
        (chunk.Texts[0], chunk.Stamps[0]) = (code, time);
        Drive("markers", box => box.Receive(chunk));
    }

    public void Call(Action<Box> action)
    {
        Nodes.ForEach(node => node.Call(action));
        ThrowFailure();
    }

    /// <summary>Takes over another graph's saved state, as after a crash.</summary>
    public void ResumeFrom(TestGraph earlier)
    {
        using var state = new MemoryStream();
        NodeState.Save(earlier.Nodes, new BinaryWriter(state));
        state.Position = 0;
        NodeState.Restore(Nodes, new BinaryReader(state));
    }

    public void End()
    {
        Nodes.ForEach(node => node.End());
        ThrowFailure();
    }

    public void Dispose() => Nodes.ForEach(node => (node.Box as IDisposable)?.Dispose());

    private void Drive(string source, Action<SourceBox> action)
    {
        this[source].Call(box => action((SourceBox)box));
        ThrowFailure();
    }

    private void ThrowFailure()
    {
        if (Nodes.Find(node => node.Failure is not null)?.Failure is { } failure)
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failure);
    }
}
