using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

/// <summary>The single file for Windows, under Wine. That is not Windows, but it runs the code that only Windows takes.</summary>
public class WineTests
{
    private static string Program => Environment.GetEnvironmentVariable("STREAMAVG_WINDOWS") ?? "";

    [SetUp]
    public void Require()
    {
        if (!File.Exists(Program))
            Places.Missing("Install Wine, and set STREAMAVG_WINDOWS to the win-x64 single file, as .ci/run does.");
    }

    [Test]
    public async Task A_replay_gives_the_averages_that_it_gives_here()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        string[] run = ["run", Path.Combine(Places.Repository, "configs", "p300.yaml"), "--input", Attention.Header, "--set",
            "epochs.conditions={a: square}"];

        using var here = Child.Streamavg(folder, network, [.. run, "--set", "table.path=here.csv"]);
        using var there = Wine(folder, network, [.. run, "--set", @"table.path=sub\there.csv"]);

        Assert.That((await here.ExitCodeAsync(), await there.ExitCodeAsync()), Is.EqualTo((0, 0)), there.Error);
        Csv.AssertSameAverages(Csv.Read(folder["sub/there.csv"]), Csv.Read(folder["here.csv"]), 1e-6);
    }

    [Test]
    public async Task A_file_in_two_letter_cases_counts_once()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var study = new StudyFolder();
        var (recording, set) = (study.Record("raw.csv", seed: 1, ..6), study.Add("s1.csv", StudyFolder.Set("Cz", ("a", [1, 2]))));

        using var replay = Wine(folder, network, "run", study.Graph(), "--input", recording, "--input", recording.ToUpperInvariant());
        Assert.That((await replay.ExitCodeAsync(), replay.Error.Contains("given twice")), Is.EqualTo((2, true)), replay.Error);
        using var average = Wine(folder, network, "grand-average", set, set.ToUpperInvariant());
        Assert.That((await average.ExitCodeAsync(), average.Error.Contains("named twice")), Is.EqualTo((2, true)), average.Error);
    }

    [Test]
    public async Task A_live_session_shows_on_the_monitor_resumes_after_a_kill_and_ends_at_Ctrl_C()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        folder.Write("g.yaml", TestGraph.Yaml(TestGraph.Sources + """
            cut: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.1, conditions: { a: [1] } }
            erp: { type: average, input: cut, mode: cumulative }
            table: { type: csv-writer, input: erp, path: erp.csv }
            """));
        var origin = LslClock.Now;

        using (await RecordAsync(part: 0, level: 10))
            await Wait.Until(() => File.Exists(folder["p01/erp.csv"]) && ErpSetFile.Read(folder["p01/erp.csv"]).Conditions[0].Count == 5);
        using var node = await RecordAsync(part: 1, level: 30);
        node.Signal("INT");

        Assert.That(await node.ExitCodeAsync(), Is.Zero, node.Error);
        Assert.That(
            Csv.Read(folder["p01/erp.csv"]).Select(row => (row["n"], Math.Round(row.Number("average"), 9))), Is.All.EqualTo(("10", 20.0)));
        Assert.That(new[] { folder["p01/raw.xdf"], folder["p01/raw-2.xdf"], folder["p01/report.html"] }, Has.All.Exist);

        async Task<Child> RecordAsync(int part, double level)
        {
            using IOutlet eeg = network.Lsl.OpenOutlet(TestGraph.Eeg(100, "Cz")), markers = network.Lsl.OpenOutlet(TestGraph.TextMarkers);
            var child = Wine(folder, network, "run", "g.yaml", "--session", "p01", "--monitor", "0", "--duration", "300");
            await Wait.Until(() => eeg.HasConsumers && markers.HasConsumers && child.Error.Contains("http://"), "the node under Wine");
            for (var trial = 0; trial < 5; trial++)
                markers.PushText(["1"], origin + (10 * part) + trial + 0.5);
            eeg.Push<double>(
                [.. Enumerable.Repeat(level, 600)], [.. Enumerable.Range(0, 600).Select(i => origin + (10 * part) + (i / 100.0))]);

            var address = Regex.Match(child.Error, @"http://[\d.:]+").Value;
            await Wait.Until(async () =>
                (int?)JsonNode.Parse(await client.GetStringAsync($"{address}/api/status"))!["accounts"]![0]!["conditions"]!.AsArray()
                    .FirstOrDefault()?["accepted"] == 5 * (part + 1));
            Assert.That(await client.GetStringAsync(address), Does.Contain("<html"));
            return child;
        }
    }

    private static Child Wine(TempFolder folder, TestNetwork network, params string[] arguments) =>
        new(folder, network, "wine", [Program, .. arguments], ("WINEDEBUG", "-all"), ("LD_PRELOAD", ""));
}
