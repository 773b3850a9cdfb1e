namespace StreamAverager.Tests;

/// <summary>A real oddball recording, through the built command, against MNE-Python's result.</summary>
public class MuseTests
{
    internal const string Plain = TestGraph.Sources + """
        epochs: { type: epoch, input: eeg, markers: markers, start: -0.2, end: 0.8, conditions: { standard: [1], target: [2] } }
        baseline: { type: baseline, input: epochs }
        erp: { type: average, input: baseline, mode: cumulative, interval: jackknife }
        out: { type: lsl-outlet, input: erp, name: ERP }
        table: { type: csv-writer, input: erp, path: erp.csv }
        """;

    internal const string Filtered = TestGraph.Sources + """
        scalp: { type: select, input: eeg, channels: [TP9, AF7, AF8, TP10] }
        band: { type: filter, input: scalp, highpass: 1, lowpass: 30 }
        epochs: { type: epoch, input: band, markers: markers, start: -0.2, end: 0.8, conditions: { standard: [1], target: [2] } }
        baseline: { type: baseline, input: epochs, start: -0.2, end: 0 }
        clean: { type: reject, input: baseline, peak_to_peak: 100 }
        erp: { type: average, input: clean, mode: cumulative, interval: jackknife }
        out: { type: lsl-outlet, input: erp, name: ERP }
        table: { type: csv-writer, input: erp, path: erp.csv }
        """;

    private const int Rows = 257;

    [TestCase("plain", 164 + 32, "managed")]
    [TestCase("filtered", 161 + 31, "managed")]
    [TestCase("filtered", 161 + 31, "native")]
    public async Task Played_over_LSL_it_gives_the_expected_averages_on_disk_and_on_the_outlet(string steps, int epochs, string backEnd)
    {
        if (backEnd == "native")
            Liblsl.Require();
        var expected = Csv.Read(Places.Shared($"recordings/muse-p300/expected-{steps}.csv"));
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var graph = folder.Write("graph.yaml", TestGraph.Yaml(steps == "plain" ? Plain : Filtered));
        using var node = Child.Streamavg(folder, network, "run", graph, "--lsl", backEnd);

        // The outlet must be there before any data, so a silent stream of the same layout goes first.
        var path = Places.Shared("recordings/muse-p300/oddball.csv");
        IInlet inlet;
        using (var recording = Recording.Open(path))
        using (network.Lsl.OpenOutlet(recording.Streams[0]))
            inlet = await network.SubscribeAsync("ERP");
        using var player = Child.Streamavg(folder, network, "play", path, "--speed", "200", "--wait");
        var (values, _) = await TestNetwork.PullAsync(inlet, epochs * Rows);
        Assert.That(await player.ExitCodeAsync(), Is.Zero);
        node.Signal("TERM");

        Assert.That(await node.ExitCodeAsync(), Is.Zero);
        var account = Invariant($"0 unmatched + 0 waiting + 1 dropped + {196 - epochs} rejected + {epochs} averaged");
        Assert.That(node.Out, Does.Contain($"197 markers received = {account}"));
        Csv.AssertSameAverages(Csv.Read(folder["erp.csv"]), expected, 1e-3);
        Csv.AssertSameAverages(LastAverages([.. inlet.Info.Channels.Select(channel => channel.Label)], values), expected, 1e-3);
    }

    [Test]
    public async Task With_liblsl_sending_and_receiving_it_gives_the_same()
    {
        Liblsl.Require();
        var expected = Csv.Read(Places.Shared("recordings/muse-p300/expected-plain.csv"));
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var node = Child.Streamavg(folder, network, "run", folder.Write("graph.yaml", TestGraph.Yaml(Plain)));

        using var peer = Liblsl.RunScript(
            folder, network, "EndToEnd/muse_peer.py", Places.Shared("recordings/muse-p300/oddball.csv"), Invariant($"{196 * Rows}"));
        Assert.That(await peer.ExitCodeAsync(), Is.Zero, peer.Error);
        node.Signal("TERM");

        Assert.That(await node.ExitCodeAsync(), Is.Zero);
        var received = File.ReadAllLines(folder["received.csv"]).Select(line => line.Split(',')).ToList();
        Csv.AssertSameAverages(
            LastAverages([.. received[0]], [.. received.Skip(1).SelectMany(row => row).Select(Csv.Number)]), expected, 1e-3);
        Csv.AssertSameAverages(Csv.Read(folder["erp.csv"]), expected, 1e-3);
        Assert.That(Csv.Number(peer.Out.Trim()), Is.Zero.Within(1e-3), "time_correction");
        TestContext.Out.WriteLine($"time_correction: {peer.Out.Trim()} s");
    }

    /// <summary>The newest average of each condition in an outlet's rows, as the rows of an ERP set.</summary>
    private static List<Dictionary<string, string>> LastAverages(List<string> labels, double[] values) =>
    [
        .. from condition in values.Chunk(labels.Count).GroupBy(row => row[2])
           from row in condition.TakeLast(Rows)
           from sensor in labels[3..(3 + ((labels.Count - 3) / 4))]
           select new Dictionary<string, string>
           {
               ["condition"] = condition.Key == 0 ? "standard" : "target",
               ["sensor"] = sensor,
               ["time"] = Invariant($"{row[0]}"),
               ["n"] = Invariant($"{row[1]}"),
               ["average"] = Invariant($"{row[labels.IndexOf(sensor)]}"),
               ["se"] = Invariant($"{row[labels.IndexOf(sensor + ".se")]}"),
               ["ci_low"] = Invariant($"{row[labels.IndexOf(sensor + ".ci_low")]}"),
               ["ci_up"] = Invariant($"{row[labels.IndexOf(sensor + ".ci_up")]}"),
           },
    ];
}
