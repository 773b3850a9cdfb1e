using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

public partial class StudyManualTests
{
    private static string Page => File.ReadAllText(Path.Combine(Places.Repository, "docs", "study.md")).ReplaceLineEndings("\n");

    [GeneratedRegex("\"(?<word>[^\"]*)\"|(?<word>\\S+)")]
    private static partial Regex Word { get; }

    [Test]
    public async Task The_manuals_commands_lead_from_recordings_to_a_table_a_test_and_a_figure()
    {
        using var study = new StudyFolder();
        study.Write("graph.yaml", Page.Split("```yaml\n")[1].Split("```")[0]);
        for (var person = 1; person <= 8; person++)
            study.Record($"raw/sub-0{person}.csv", person, ..24);

        foreach (var line in Page.Split('\n').Where(line => line.StartsWith("    streamavg ", StringComparison.Ordinal)))
        {
            var words = Word.Matches(line).Skip(1).Select(match => match.Groups["word"].Value);
            var call = await Call.RunAsync([.. words.Select(word => IsPath(word) ? study[word] : word)]);
            Assert.That(call.ExitCode, Is.Zero, call.Error);
            Assert.That(call.Error, Does.Not.Contain("warning"), line);
        }

        // The peak of 12 µV has a mean of 7.3 µV over the window.
        var scores = Csv.Read(study["scores.csv"]).FindAll(row => row["condition"] == "P3");
        Assert.That(scores.Select(row => row["set"]), Is.EqualTo(Enumerable.Range(1, 8).Select(person => $"sub-0{person}")));
        Assert.That(scores.Average(row => row.Number("score")), Is.EqualTo(7.3).Within(1));
        Assert.That(scores.Select(row => row.Number("sme")), Is.All.InRange(0.4, 2));
        Assert.That(Csv.Read(study["clusters.csv"])[0].Number("p"), Is.EqualTo(1 / 128.0));
        Assert.That(Csv.Read(study["latencies.csv"]).Last().Number("score"), Is.EqualTo(0.4).Within(0.01));
        Assert.That(File.ReadAllText(study["study.html"]), Does.Contain("\"p\":0.0078125"));

        static bool IsPath(string word) =>
            word.Split('/')[0] is "raw" or "study" || Path.GetExtension(word) is ".csv" or ".yaml" or ".html";
    }

    [Test]
    public async Task The_P3_of_ERP_CORE_is_found_by_the_tags_of_its_conditions()
    {
        var sets = Path.Combine(Places.Shared("recordings/erp-core-p3"), "*.fif");
        var expected = Csv.Read(Places.Shared("recordings/erp-core-p3/expected.csv"))
            .Where(row => row["condition"] == "difference" && row["sensor"] == "Pz" && row.Number("time") is >= 0.25 and <= 0.5);

        var scores = await Call.RunAsync(
            "measure", sets, "--wave", "P3=target - 'non-target'", "--channels", "Pz", "--start", "0.25", "--end", "0.5");
        var test = await Call.RunAsync("test", sets, "--of", "target - 'non-target'");

        Assert.That(Csv.Parse(scores.Out).Where(row => row["condition"] == "P3").Average(row => row.Number("score")),
            Is.EqualTo(expected.Average(row => row.Number("average"))).Within(1e-5));
        Assert.That(Csv.Parse(test.Out)[0]["channels"].Split(' '), Does.Contain("Pz"));
        Assert.That(test.Error, Does.Contain("5 subjects are too few"));
        Assert.That((await Call.RunAsync("report", sets, "--of", "target - 'non-target'")).Out,
            Does.Contain("\"p\":0.0625").And.Contain("\"name\":\"(stimulus/target) - (stimulus/non-target)\""));
    }

    [TestCase("p300")]
    [TestCase("cumulative")]
    [TestCase("stop-at-sme")]
    [TestCase("alpha")]
    public async Task Our_own_graphs_give_no_advice_on_clean_real_EEG(string name)
    {
        var path = Path.Combine(Places.Repository, "configs", $"{name}.yaml");
        using var folder = new TempFolder();
        var log = new TestLog();
        var changes = NodeOptions.Load(path).Graph.Boxes.Where(box => box.TypeName is "epoch")
            .Select(box => $"{box.Name}.conditions={{ standard: [rt], target: [square] }}");

        await using var node = await NodeHost.StartAsync(NodeOptions.Load(path, [.. changes]) with
        {
            Input = Attention.Header,
            Folder = folder.Root,
            Log = log.Logger,
        });

        Assert.That(
            (await node.RunAsync()).Accounts.Select(account => account.Count(Outcome.Arrived)), Is.Not.Empty.And.All.GreaterThan(50));
        Assert.That(log.Warnings, Is.Empty);
    }
}
