using System.IO.Hashing;

namespace StreamAverager.Tests;

public class StateTests
{
    private static readonly StreamInfo Amp = TestGraph.Eeg(250, "Fz", "Cz");

    [Test]
    public void A_restored_graph_goes_on_exactly_as_the_saved_one([Values] AverageMode mode, [Values(0, 1, 5, 6)] int before)
    {
        var boxes = TestGraph.Sources + $$"""
            cut: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.02 }
            erp: { type: average, input: cut, mode: {{mode}}, count: 3, interval: student }
            out: { type: probe, input: erp }
            """;
        using TestGraph saved = new(boxes), restored = new(boxes);
        Trials(saved.Open(Amp), first: 0, before);
        saved.Mark("b", 1e6);
        using var bytes = new MemoryStream();
        NodeState.Save(saved.Nodes, new BinaryWriter(bytes));
        bytes.Position = 0;
        NodeState.Restore(restored.Nodes, new BinaryReader(bytes));
        var emitted = saved.Probe.Results.Count;

        Trials(saved, first: 100, 12);
        Trials(restored.Open(Amp), first: 100, 12);

        Assert.That(restored.Probe.Results, Is.Not.Empty.And.EqualTo(saved.Probe.Results[emitted..]).UsingPropertiesComparer());
        Assert.That(restored.Account.Count(Outcome.Arrived), Is.EqualTo(before + 12));
        Assert.That(restored.Account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["restart"] = 1 }));
    }

    [Test]
    public async Task The_same_graph_resumes_whatever_its_comments_and_spelling()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        await RunOneTrialAsync(network, folder);

        var respelt = LiveFaultTests.Averaging.Replace("start: 0,", "START: 0.0,", StringComparison.Ordinal) + "\n# A comment.";
        await using var node = new LiveNode(network, respelt, stateFolder: folder.Root);
        await LiveFaultTests.SendTrialAsync(network, Amp, time: 200, level: 20);
        await node.WaitForAsync(Outcome.Arrived, 2);

        Assert.That(node.Probe.Results.Single().Values, Is.All.EqualTo(15));
    }

    [TestCase("graph", "another graph: box 'cut' was epoch {conditions: {'a': {codes: ['1']}}, end: 0.1,")]
    [TestCase("flip", "its checksum is wrong")]
    [TestCase("cut", "damaged")]
    [TestCase("newer", "version 99, which needs a newer StreamAverager")]
    public async Task Unfit_state_is_refused_with_the_reason_and_left_untouched(string fault, string reason)
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        await RunOneTrialAsync(network, folder);
        var bytes = File.ReadAllBytes(folder["state.bin"]);
        bytes[200] ^= (byte)(fault == "flip" ? 1 : 0);
        bytes = fault switch { "cut" => bytes[..10], "newer" => Sealed([.. bytes[..8], 99, .. bytes[9..^8]]), _ => bytes };
        File.WriteAllBytes(folder["state.bin"], bytes);
        var boxes = LiveFaultTests.Averaging.Replace("end: 0.1", fault == "graph" ? "end: 0.2" : "end: 0.1", StringComparison.Ordinal);

        Assert.That(
            () => new LiveNode(network, boxes, stateFolder: folder.Root),
            Throws.TypeOf<InputException>().With.Message.Contains(reason));
        Assert.That(File.ReadAllBytes(Directory.GetFiles(folder.Root).Single()), Is.EqualTo(bytes));
    }

    [Test]
    public async Task Two_nodes_cannot_share_a_folder_but_a_graph_with_no_data_yet_may_be_changed()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        await using (new LiveNode(network, LiveFaultTests.Averaging, stateFolder: folder.Root))
            Assert.That(
                () => new LiveNode(network, TestGraph.Sources, stateFolder: folder.Root),
                Throws.TypeOf<InputException>().With.Message.Contains("of its own"));

        await using var changed = new LiveNode(network, TestGraph.Sources, stateFolder: folder.Root);
        Assert.That(changed.Run.Context.Resumes, Is.False);
    }

    internal static byte[] Sealed(byte[] contents) => [.. contents, .. XxHash64.Hash(contents)];

    internal static async Task RunOneTrialAsync(TestNetwork network, TempFolder folder)
    {
        await using var node = new LiveNode(network, LiveFaultTests.Averaging, stateFolder: folder.Root);
        await LiveFaultTests.SendTrialAsync(network, Amp, time: 100, level: 10);
        await node.WaitForAsync(Outcome.Arrived, 1);
    }

    private static void Trials(TestGraph graph, int first, int count)
    {
        graph.Send(first * 250, (count + 1) * 250, (i, channel) => 50 * Math.Sin(i + channel));
        for (var trial = 0; trial < count; trial++)
            graph.Mark(trial % 3 == 2 ? "b" : "a", first + trial + 0.5);
    }
}
