using System.Text.Json.Nodes;

namespace StreamAverager.Tests;

/// <summary>The commands and graphs of the manual's first four tasks are run from the pages themselves.</summary>
[NonParallelizable]
public class ManualStepsTests
{
    /// <summary>The commands that are not run, by how they begin.</summary>
    private static readonly (string Start, string Reason)[] NotRun =
    [
        ("dotnet test", "It is what runs this."),
        ("dotnet pack", "It builds for minutes, in the checkout."),
        ("dotnet tool install", "It installs for the user."),
        ("tools/publish", "It downloads four runtimes and builds for minutes."),
        ("sudo ", "It installs a systemd service."),
        ("New-Service ", "It installs a Windows service."),
        ("sc.exe ", "It sets up that service."),
        ("Start-Service ", "It starts that service."),
        ("New-NetFirewallRule ", "It opens the firewall."),
        ("docker ", "It needs Docker, downloads images and uses the host's network."),
    ];

    /// <summary>What a page promises, beyond that each step succeeds and leaves the files that it names.</summary>
    private static readonly Dictionary<string, Action<ManualReader>> Promises = new()
    {
        ["README.md"] = Readme,
        ["docs/first-experiment.md"] = FirstExperiment,
        ["docs/openvibe.md"] = reader => Assert.That(Column(reader, "results/erp.csv", "n"), Does.Contain("10")),
        ["docs/sessions.md"] = Sessions,
        ["docs/monitor.md"] = Monitor,
        ["docs/study.md"] = Study,
        ["docs/statistics.md"] = Statistics,
        ["docs/spectra.md"] = reader => Assert.That(Column(reader, "results/erd.csv", "frequency"), Has.Exactly(25).Items),
        ["docs/perp.md"] = PrincipalErps,
    };

    private static IEnumerable<string> Pages =>
        ManualPage.For("Try it", "Set up the lab", "Run a participant", "Analyse a study").Where(page => ManualPage.Steps(page).Any());

    [TestCaseSource(nameof(Pages))]
    public async Task A_page_can_be_followed(string page)
    {
        await using var reader = new ManualReader();

        await reader.FollowAsync(ManualPage.Steps(page).Where(step => !NotRun.Any(command => Begins(step, command.Start))));

        if (reader.Lack is { } lack)
            Assert.Ignore(lack);
        Promises.GetValueOrDefault(page)?.Invoke(reader);
    }

    [Test]
    public void Each_exception_and_promise_is_for_something_in_those_pages()
    {
        var steps = Pages.SelectMany(ManualPage.Steps).ToList();

        Assert.That(NotRun.Where(command => !steps.Exists(step => Begins(step, command.Start))), Is.Empty);
        Assert.That(Promises.Keys, Is.SubsetOf(Pages));
    }

    private static bool Begins(ManualStep step, string start) => step.Text.StartsWith(start, StringComparison.Ordinal);

    private static List<string> Column(ManualReader reader, string table, string column) =>
        [.. Csv.Read(reader.Folder[table]).Select(row => row[column]).Distinct()];

    private static void AssertSession(ManualReader reader, string session, string table)
    {
        foreach (var file in new[] { "raw.xdf", "graph.yaml", "session.json", "report.html", "log.txt", "state/state.bin", table })
            Assert.That(reader.Folder[$"{session}/{file}"], Does.Exist);
        Assert.That(Column(reader, $"{session}/trials.csv", "fate"), Does.Contain("averaged"));
    }

    private static void Readme(ManualReader reader)
    {
        Assert.That(reader["demo"].Out, Does.Contain("Watch it at http://127.0.0.1"));
        Assert.That(Column(reader, "results/demo-1.csv", "condition"), Does.Contain("standard"));
        AssertSession(reader, "sub-01", "erp.csv");
        Assert.That(Column(reader, "sub-01/erp.csv", "condition"), Does.Contain("standard"));
        Assert.That(reader["--session"].Out, Does.Contain("markers received"));
    }

    private static void FirstExperiment(ManualReader reader)
    {
        Assert.That(reader["streams"].Out, Does.Contain("SimEEG").And.Contain("SimMarkers"));
        Assert.That(File.ReadAllText(reader.Folder["graph.yaml"]), Does.Contain("cut: { type: epoch").And.Contain("type: ica"));
        AssertSession(reader, "sub-01", "results/erp.csv");
        Assert.That(reader["info"].Out, Does.Contain("SimEEG").And.Contain("SimMarkers"));
        Assert.That(Column(reader, "strict.csv", "sensor"), Has.Exactly(8).Items);
    }

    private static void Sessions(ManualReader reader)
    {
        AssertSession(reader, "sub-07", "erp.csv");
        Assert.That(reader["--until"].Error, Does.Contain("Heard 'target_met'"));
        var smes = Csv.Read(reader.Folder["results/p300-scores.csv"]).Where(row => row["feature"] == "sme" && row.Number("n") >= 20)
            .ToLookup(row => row["condition"]);
        Assert.That(smes.Select(rows => rows.Min(row => row.Number("average"))), Has.Exactly(2).Items.And.All.LessThanOrEqualTo(1));
    }

    private static void Monitor(ManualReader reader)
    {
        Assert.That(File.ReadAllText(reader.Folder["sub-01/graph.yaml"]), Does.Contain("peak_to_peak: 150").And.Contain("lowpass: 20"));
        Assert.That(Answer("/api/averages")["channels"]!.AsArray().Select(label => (string)label!), Is.EqualTo(["Pz"]));
        Assert.That(Answer("/api/save")["files"]!.AsArray().Select(file => File.Exists((string)file!)), Is.Not.Empty.And.All.True);
        Assert.That(Answer("Bearer")["sources"]!.AsArray(), Has.Count.EqualTo(2));
        AssertSession(reader, "sub-02", "erp.csv");

        JsonNode Answer(string request) => JsonNode.Parse(reader[request].Out)!;
    }

    private static void Study(ManualReader reader)
    {
        // The peak of 12 µV has a mean of 7.3 µV over the window.
        var scores = Csv.Read(reader.Folder["scores.csv"]).FindAll(row => row["condition"] == "P3");
        Assert.That(scores.Select(row => row["set"]), Is.EqualTo(Enumerable.Range(1, 8).Select(person => $"sub-0{person}")));
        Assert.That(scores.Average(row => row.Number("score")), Is.EqualTo(7.3).Within(1));
        Assert.That(scores.Select(row => row.Number("sme")), Is.All.InRange(0.4, 2));
        Assert.That(Csv.Read(reader.Folder["clusters.csv"])[0].Number("p"), Is.EqualTo(1 / 128.0));
        Assert.That(Csv.Read(reader.Folder["latencies.csv"]).Last().Number("score"), Is.EqualTo(0.4).Within(0.01));
        Assert.That(File.ReadAllText(reader.Folder["study.html"]), Does.Contain("\"p\":0.0078125"));
        Assert.That(File.ReadAllLines(reader.Folder["study/summary.csv"]), Has.Length.EqualTo(1 + 8));
        Assert.That(Column(reader, "grand.csv", "condition"), Is.EqualTo(["standard", "target", "P3"]));

        // Each recording has 16 standards and 8 targets.
        Assert.That(Column(reader, "sub-09.csv", "n"), Is.EqualTo(["32", "16"]));
        Assert.That(Column(reader, "controls.csv", "n"), Is.EqualTo(["48", "24"]));
    }

    private static void Statistics(ManualReader reader)
    {
        Assert.That(Csv.Parse(reader["mean epochs.csv"].Out).Select(row => row["sensor"]).Distinct(), Is.EqualTo(["Cz", "Pz"]));
        Assert.That(Csv.Read(reader.Folder["means.csv"]).Single().Number("average"), Is.EqualTo((1 + 2 + 6) / 3.0).Within(1e-12));
        Assert.That(Csv.Read(reader.Folder["flagged.csv"]).Select(row => row.Number("time")), Is.Not.Empty.And.All.InRange(0, 0.5));
    }

    private static void PrincipalErps(ManualReader reader)
    {
        var tasks = Csv.Read(reader.Folder["tasks.csv"]);
        Assert.That(Csv.Parse(reader["perp select"].Out).Single(row => row["chosen"] == "*")["pERPs"], Is.EqualTo("5"));
        Assert.That(Csv.Parse(reader["perp r2"].Out).Single().Number("R2"), Is.EqualTo(0.67).Within(0.02));
        Assert.That(tasks.Select(row => row["df"]), Is.EqualTo(Enumerable.Repeat("11", 5)));
        Assert.That(tasks.Select(row => row["signif"]), Has.Some.EqualTo("*"));
        Assert.That(File.ReadAllLines(reader.Folder["interaction.md"]), Has.Length.EqualTo(7).And.One.Contains("Treatment Mean"));
    }
}
