using StreamAverager.Boxes;

namespace StreamAverager.Tests;

public class LiveGrandAverageTests
{
    private const string Hub = """
        a: { type: lsl-averages }
        b: { type: lsl-averages }
        grand: { type: grand-average, inputs: [a, b], weighted: true }
        probe: { type: probe, input: grand }
        """;

    private static readonly MatrixLayout Layout =
        new([new("Fz"), new("Cz")], Axis.OfTime(-1, 2, 256)) { Conditions = ["x", "y"], Averaging = new("cumulative") };

    [Test]
    public async Task Three_nodes_feeding_a_fourth_give_the_offline_grand_average_of_their_saved_sets([Values] bool weighted)
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using TestGraph first = Node(1, "rows", "a: 1, b: 2", "Fz", "Cz"), second = Node(2, "flat", "b: 2, a: 1", "Cz", "Fz");
        using var third = Node(3, "rows", "a: 1, b: 2", "Fz", "Cz");
        var combining = $$"""
            n1: { type: lsl-averages, stream: ERP1 }
            n2: { type: lsl-averages, stream: ERP2 }
            n3: { type: lsl-averages, stream: ERP3 }
            grand: { type: grand-average, inputs: [n1, n2, n3], weighted: {{weighted}} }
            table: { type: csv-writer, input: grand, path: '{{folder["live/grand.csv"]}}' }
            """;
        await using var hub = new LiveNode(network, $$"""
            {{combining}}
            raw: { type: xdf-writer, inputs: [n1, n2, n3], path: '{{folder["live/averages.xdf"]}}' }
            probe: { type: probe, input: grand }
            """);
        await Wait.Until(async () => (await hub.Run.StatusAsync()).Sources.All(source => source.Health.IsConnected));

        var random = new Random(4);
        foreach (var (index, node) in new[] { first, second, third }.Index())
        {
            node.Send(0, 2000, (_, channel) => (10 * random.NextDouble()) + channel + index);
            for (var trial = 0; trial < 6 * (index + 1); trial++)
                node.Mark(trial % 3 == 0 ? "2" : "1", 1 + trial);
        }

        await Wait.Until(() => hub.Probe.Results.Count == 6 + 12 + 18);
        Array.ForEach([first, second, third], node => node.End());
        await hub.StopAsync();
        var offline = await Call.RunAsync(["grand-average", folder.Root, .. weighted ? ["--weighted"] : Array.Empty<string>()]);

        // The averages cross the network as float32.
        Csv.AssertSameAverages(Csv.Read(folder["live/grand.csv"]), Csv.Parse(offline.Out), tolerance: 1e-5);
        Assert.That(
            ErpSetFile.Read(folder["live/grand.csv"]).Conditions.Select(condition => condition.Accepted), Is.EqualTo(new[] { 24, 12 }));
        Assert.That((await hub.Run.StatusAsync()).Accounts, Is.Empty);

        var graph = folder.Write("hub.yaml", TestGraph.Yaml(combining));
        var replay = await Call.RunAsync(
            "run", graph, "--input", folder["live/averages.xdf"], "--set", $"table.path={folder["replay.csv"]}");
        Assert.That(replay.ExitCode, Is.Zero, replay.Error);
        Assert.That(File.ReadAllText(folder["replay.csv"]), Is.EqualTo(File.ReadAllText(folder["live/grand.csv"])));

        TestGraph Node(int number, string layout, string conditions, params string[] channels) =>
            new TestGraph(TestGraph.Sources + Invariant($$"""
            cut: { type: epoch, input: eeg, markers: markers, start: -0.1, end: 0.3, conditions: { {{conditions}} } }
            erp: { type: average, input: cut, mode: cumulative, interval: student }
            out: { type: lsl-outlet, input: erp, name: ERP{{number}}, layout: {{layout}} }
            table: { type: csv-writer, input: erp, path: '{{folder[Invariant($"s{number}.csv")]}}' }
            """), context => context with { Lsl = network.Lsl }).Open(TestGraph.Eeg(100, channels));
    }

    [Test]
    public void An_average_may_come_in_pieces_and_one_that_lacks_a_piece_is_left_out()
    {
        using var graph = new TestGraph("a: { type: lsl-averages }\nprobe: { type: probe, input: a }").Open(StreamOf(Layout), "a");
        double[] early = [-1 / 256.0, 5, 1, 1, 2], late = [0, 5, 1, 3, 4];
        foreach (var sample in new[] { late, early, early, late, [-1 / 256.0, 5, 2, 1, 2], [0, 5, 2, 3, 4] })
            graph.Send(sample, [7], clockOffset: 1, source: "a");

        var result = graph.Probe.Results.Single();
        Assert.That((result.Condition, result.Count, result.Time), Is.EqualTo(("y", 5, 8.0)));
        Assert.That(result.Values, Is.EqualTo(new[] { 1.0, 2, 3, 4 }));
        Assert.That(((MatrixLayout)graph.Probe.Layouts.Single()).Axis.Points, Is.EqualTo(Layout.Axis.Points));
        Assert.That(graph.Log.Warnings, Has.Count.EqualTo(3));
    }

    [TestCase("version", "2", "has averages of version 2")]
    [TestCase("layout", "signal", "Give its outlet 'layout: rows'")]
    [TestCase("count", "1e12", "'count' is missing or makes no sense")]
    [TestCase("rate", "fast", "'rate' is missing or makes no sense")]
    [TestCase("interval", "student", "does not have the 11 numeric channels")]
    public void A_description_that_cannot_be_used_is_refused(string element, string value, string message)
    {
        var stream = StreamOf(Layout);
        stream.Description.Descendants(element).Single().Value = value;

        AssertRefused(stream, message);
    }

    [Test]
    public void Streams_without_named_averages_are_refused()
    {
        AssertRefused(TestGraph.Eeg(100, "Cz"), "use lsl-inlet");
        AssertRefused(StreamOf(Layout with { HasOpenConditions = true }), "does not name its conditions");
        AssertRefused(StreamOf(Layout with { Averaging = null }), "gives single epochs");
    }

    [Test]
    public void A_sender_that_returns_keeps_its_place_and_a_late_one_adds_its_conditions()
    {
        using var graph = new TestGraph(Hub).Open(StreamOf(Layout), "a");
        Send(graph, "a", condition: 0, epochs: 1, value: 8);
        graph.Close("a");
        graph.Open(StreamOf(Layout), "a");
        Assert.That(graph.Probe.Layouts, Has.Count.EqualTo(1));

        graph.Open(StreamOf(Layout with { Conditions = ["z", "x"] }), "b");
        Send(graph, "b", condition: 1, epochs: 3, value: 4);

        Assert.That(((MatrixLayout)graph.Probe.Layouts[^1]).Conditions, Is.EqualTo(new[] { "x", "y", "z" }));
        Assert.That(
            graph.Probe.Results.Select(r => (r.Condition, r.Count, r.Values[0])),
            Is.EqualTo(new[] { ("x", 1L, 8.0), ("x", 1L, 8.0), ("x", 4L, 5.0) }));
    }

    [Test]
    public void An_input_that_does_not_fit_is_left_out_and_makes_the_run_end_as_a_mistake()
    {
        using var graph = new TestGraph(Hub)
            .Open(StreamOf(Layout), "a")
            .Open(StreamOf(Layout with { Channels = [new("Fz"), new("Pz")] }), "b");
        Send(graph, "b", condition: 0, epochs: 3, value: 4);
        Send(graph, "a", condition: 0, epochs: 1, value: 8);

        Assert.That(graph.Probe.Results.Single().Values, Is.All.EqualTo(8));
        Assert.That(graph.Log.Warnings.Single(), Does.Contain("'b' does not fit 'a': it has channel Pz instead of Cz"));
        Assert.That(graph.End, Throws.TypeOf<InputException>().With.Message.Contains("left out"));
    }

    [Test]
    public void The_inputs_averages_survive_a_restart_but_not_a_reset()
    {
        using TestGraph before = new(Hub), after = new(Hub);
        before.Open(StreamOf(Layout with { Conditions = ["y", "x"] }), "b").Open(StreamOf(Layout), "a");
        Send(before, "b", condition: 1, epochs: 3, value: 4);
        using var state = new MemoryStream();
        NodeState.Save(before.Nodes, new BinaryWriter(state));
        NodeState.Restore(after.Nodes, new BinaryReader(new MemoryStream(state.ToArray())));

        Send(after, "a", condition: 0, epochs: 1, value: 8);
        after.Call(box => box.OnReset());
        Send(after, "a", condition: 0, epochs: 1, value: 8);
        Assert.That(after.Probe.Results.Select(result => result.Values[0]), Is.EqualTo(new[] { 5.0, 8 }));
    }

    [Test]
    public void A_graphs_own_averages_are_combined_as_their_conditions_turn_up()
    {
        using var graph = new TestGraph(TestGraph.Sources + """
            early: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.01, conditions: { '7': 7 } }
            late: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.01 }
            a: { type: average, input: early, mode: cumulative }
            b: { type: average, input: late, mode: cumulative }
            grand: { type: grand-average, inputs: [a, b] }
            probe: { type: probe, input: grand }
            """).Open(TestGraph.Eeg(100, "Cz"));
        graph.Send(0, 300, (sample, _) => sample);
        graph.Mark("9", 1);
        graph.Mark("7", 2);

        Assert.That(
            graph.Probe.Results.Select(r => (r.Condition, r.Count, r.Values[0])),
            Is.EqualTo(new[] { ("9", 1L, 100.0), ("7", 1L, 200.0), ("7", 2L, 200.0) }));
        Assert.That(Account.AllOf(graph.Nodes).Select(account => account.IsBalanced), Is.EqualTo(new[] { true, true }));
    }

    private static StreamInfo StreamOf(MatrixLayout layout) => new MatrixPacker(layout, OutletLayout.Rows).Describe("ERP");

    private static void Send(TestGraph graph, string source, int condition, int epochs, double value) =>
        graph.Send([-1 / 256.0, epochs, condition, value, value, 0, epochs, condition, value, value], [1, 1], source: source);

    private static void AssertRefused(StreamInfo stream, string message)
    {
        using var graph = new TestGraph(Hub);
        Assert.That(() => graph.Open(stream, "a"), Throws.TypeOf<InputException>().With.Message.Contains(message));
    }
}
