namespace StreamAverager.Tests;

public class RealEegTests
{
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
