using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

/// <summary>Our own graphs on a real recording, through the built command.</summary>
public class AttentionTests
{
    private const string Squares = "epochs.conditions={ square: square }";

    [Test]
    public async Task The_READMEs_graph_keeps_the_trials_without_a_warning_and_lies_on_MNEs_result()
    {
        Liblsl.RequireMne();
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        folder.Write("graph.yaml", ManualPage.FirstGraph);

        using var run = Child.Streamavg(folder, network, "run", "graph.yaml", "--input", Attention.Header, "--set", Squares);
        Assert.That(await run.ExitCodeAsync(), Is.Zero, run.Error);
        using var python = Liblsl.RunScript(
            folder, network, Path.Combine(Places.Repository, "tools", "beside_mne.py"), Attention.Header, "square", "erp.csv",
                "figure.png");

        Assert.That(await python.ExitCodeAsync(), Is.Zero, python.Error);
        Assert.That(run.Error, Does.Not.Contain("warning").And.Contain("delays the signal by up to 3.25 s"));
        Assert.That(Csv.Read(folder["erp.csv"])[0].Number("n"), Is.AtLeast(70));
        Assert.That(Csv.Number(python.Out.Split(' ')[0]), Is.LessThan(0.2), python.Out);
    }

    [Test]
    public async Task Sent_through_liblsl_it_gives_the_ERP_set_that_the_file_gives()
    {
        Liblsl.Require();
        Liblsl.RequireMne();
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        foreach (var extension in new[] { "vhdr", "vmrk" })
            File.WriteAllBytes(folder[$"attention.{extension}"], File.ReadAllBytes(Attention.File(extension)));
        File.WriteAllBytes(
            folder["attention.eeg"],
            [.. new Attention().With("P3", 120, 999, (_, _) => 0).Values.SelectMany(value => BitConverter.GetBytes((float)value))]);
        string[] run = ["run", Path.Combine(Places.Repository, "configs", "p300.yaml"), "--set", Squares];

        using var offline = Child.Streamavg(folder, network, [.. run, "--input", "attention.vhdr", "--set", "table.path=file.csv"]);
        using var node = Child.Streamavg(folder, network, [.. run, "--set", "table.path=live.csv", "--monitor", "0"]);
        using var peer = Liblsl.RunScript(folder, network, "EndToEnd/attention_peer.py", "attention.vhdr");
        await Wait.Until(() => peer.Out.Contains("sent"));
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var status = Regex.Match(node.Error, @"http://[\d.:]+").Value + "/api/status";
        await Wait.Until(async () =>
            JsonNode.Parse(await client.GetStringAsync(status))!["sources"]!.AsArray().Sum(s => (long)s!["samples"]!) == 30_504 + 154);
        node.Signal("TERM");

        Assert.That((await node.ExitCodeAsync(), await offline.ExitCodeAsync()), Is.EqualTo((0, 0)), node.Error + offline.Error);
        Assert.That(File.ReadAllText(folder["live.csv"]), Is.EqualTo(File.ReadAllText(folder["file.csv"])));
        Assert.That(
            File.ReadAllText(folder["live.json"]).Replace("live.csv", "file.csv"), Is.EqualTo(File.ReadAllText(folder["file.json"])));
        var set = ErpSetFile.Read(folder["live.csv"]);
        Assert.That(set.Notes.Select(note => note.Box), Is.EqualTo(new[] { "eeg", "blinks" }));
        Assert.That(set.Repaired["P3"], Is.InRange(39, 41));
    }
}
