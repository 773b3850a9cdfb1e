using StreamAverager.Monitor;

namespace StreamAverager.Tests;

public sealed class ReportTests
{
    private const string Means = """
        group,subject,sensor,time,n,average,se,ci_low,ci_up
        g,1,Cz,2,3,20,1,18,22
        g,1,Cz,1,3,10,1,8,12
        g,2,Cz,1,1,30,NA,NA,NA
        """;

    [Test]
    public void A_table_of_means_has_a_wave_for_each_combination_of_its_keys()
    {
        using var folder = new TempFolder();

        var set = MeanTable.Read(folder.Write("means.csv", Means));

        Assert.That(set.Conditions.Select(condition => condition.Name), Is.EqualTo(new[] { "g, subject 1", "g, subject 2" }));
        Assert.That(set.Conditions[0].Low, Is.EqualTo(new[] { 8, 18 }));
        Assert.That(set.Conditions[1].Mean, Is.EqualTo(new[] { 30, double.NaN }));
    }

    [TestCase("doc_mean_1.csv", "time")]
    [TestCase("time_group_jack.csv", "time")]
    [TestCase("space_group_jack.csv", "feature")]
    public void Means_at_any_level_can_be_reported(string table, string axis)
    {
        var report = SetReport.Of([Places.Shared($"reference/diegr/expected/{table}")], new(), new(), testing: null, default);

        Assert.That(report.Sets.Single().Averages.Axis, Has.Property("Name").EqualTo(axis).And.Property("Unit").Empty);
    }

    [Test]
    public void An_ERPLAB_file_brings_its_own_positions()
    {
        var report = SetReport.Of([Places.Shared("reference/erplab/real/1_MMN_avg.erp")], new(), new(), testing: null, default);

        Assert.That(report.Sets.Single().Averages.Montage, Has.Property("Source").EqualTo("the ERPLAB file").And.Property("Problem").Null);
    }

    [Test]
    public async Task A_report_never_replaces_its_input()
    {
        using var folder = new TempFolder();
        var table = folder.Write("means.csv", Means);

        var call = await Call.RunAsync("report", table, "-o", table);

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(await File.ReadAllTextAsync(table), Is.EqualTo(Means));
    }
}
