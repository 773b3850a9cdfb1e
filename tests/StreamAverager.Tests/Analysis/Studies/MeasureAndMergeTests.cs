using static StreamAverager.Tests.StudyFolder;

namespace StreamAverager.Tests;

public class MeasureAndMergeTests
{
    [TestCase(15, "false")]
    [TestCase(1, "true")]
    public async Task The_parts_of_a_recording_merge_into_the_whole(int cut, string corrected)
    {
        using var study = new StudyFolder();
        study.Graph();
        string[] change = [$"table.quality.corrected={corrected}"];
        var whole = await study.ReplayAsync(study.Record("whole.csv", 1, ..30), "whole", change);
        var first = await study.ReplayAsync(study.Record("first.csv", 1, ..cut), "first", change);
        var second = await study.ReplayAsync(study.Record("second.csv", 1, cut..30), "second", change);

        // A second time it replaces its own result.
        await Call.RunAsync("merge", first, second, "-o", study["merged.csv"]);
        var call = await Call.RunAsync("merge", first, second, "-o", study["merged.csv"]);

        Assert.That(call.Error, Does.StartWith("Wrote").And.Not.Contain("warning"));
        Csv.AssertSameAverages(Csv.Read(study["merged.csv"]), Csv.Read(whole), 1e-10);
        var (merged, expected) = (ErpSetFile.Read(study["merged.csv"]), ErpSetFile.Read(whole));
        Assert.That(merged.RejectedPercent, Is.EqualTo(expected.RejectedPercent).And.Positive);
        Assert.That(Quality(merged), Is.EqualTo(Quality(expected)).Within(1e-10).And.Not.Empty);
        Assert.That((await Call.RunAsync("grand-average", first, study["merged.csv"])).Error, Does.Contain("already includes"));

        static double[] Quality(ErpSet set) => [.. set.Conditions.SelectMany(each => each.Quality).SelectMany(measure => measure.Values)];
    }

    [TestCase("mean_amplitude", "Pz", "positive")]
    [TestCase("peak_amplitude", "Cz,Pz", "negative")]
    [TestCase("peak_latency", "Pz", "positive")]
    [TestCase("area_latency", "Cz,Pz", "positive")]
    public async Task A_set_gets_the_score_of_the_live_box(string kind, string channels, string polarity)
    {
        using var study = new StudyFolder();
        study.Graph($$"""
            score: { type: measure, input: clean, kind: {{kind}}, channels: [{{channels}}], polarity: {{polarity}}, start: 0.3, end: 0.5 }
            scores: { type: csv-writer, input: score, path: scores.csv }
            """);
        var set = await study.ReplayAsync(study.Record("raw.csv", 2, ..18), "out");
        var live = ErpSetFile.Read(study["out/scores.csv"]);

        var call = await Call.RunAsync(
            "measure", set, "--kind", kind, "--channels", channels, "--polarity", polarity, "--start", "0.3", "--end", "0.5");

        var rows = Csv.Parse(call.Out);
        Assert.That(call.Out, Does.StartWith($"set,condition,sensor,kind,score,n,sme\nerp,standard,{live.Channels[0]},{kind},"));
        Assert.That(rows.Select(row => row.Number("score")), Is.EqualTo(live.Conditions.Select(each => each.Mean[0])).Within(1e-10));
        Assert.That(rows.Select(row => row.Number("n")), Is.EqualTo(live.Conditions.Select(each => each.Count)));
        Assert.That(rows[1].Number("sme"), Is.EqualTo(kind is "mean_amplitude" ? live.Conditions[1].Mean[1] : double.NaN).Within(1e-10));
    }

    [Test]
    public async Task The_jackknife_scores_the_average_of_the_others()
    {
        using var study = new StudyFolder();
        study.Add("s1.csv", Set("Pz", ("a", [0, 9, 0, 0, 0])));
        study.Add("s2.csv", Set("Pz", ("a", [0, 0, 6, 0, 0])));
        study.Add("s3.csv", Set("Pz", ("a", [0, 0, 0, 3, 0])));

        var call = await study.RunAsync("measure", "--kind peak_amplitude --jackknife");

        Assert.That(Csv.Parse(call.Out).Select(row => $"{row["set"]} {row["score"]} {row["n"]}"),
            Is.EqualTo(new[] { "s1 3 20", "s2 4.5 20", "s3 4.5 20" }));
    }

    [Test]
    public async Task A_missing_condition_and_a_peak_on_the_edge_are_named()
    {
        using var study = new StudyFolder();
        study.Add("s1.csv", Set("Pz", ("a", [9, 1, 3, 0]), ("b", [0, 1, 0, 0])));
        study.Add("s2.csv", Set("Pz", ("a", [0, 2, 0, 0])));

        var plain = await study.RunAsync("measure", "--kind peak_amplitude");
        var local = await study.RunAsync("measure", "--kind peak_amplitude --local-peak");

        Assert.That(Csv.Parse(plain.Out).Select(row => row["score"]), Is.EqualTo(new[] { "9", "1", "2", "NaN" }));
        Assert.That(plain.Error, Does.Contain("edge in s1 (a).").And.Match("'b' has no average in .*s2.csv"));
        Assert.That(Csv.Parse(local.Out)[0]["score"], Is.EqualTo("3"));
    }

    [Test]
    public async Task The_interval_of_a_wave_is_paired_across_subjects()
    {
        using var study = new StudyFolder();
        foreach (var (level, effect) in new[] { (100, 1), (-50, 2), (0, 3) })
            study.Add($"s{effect}.csv", Set("Pz", ("non target", [level, 0]), ("target", [level + effect, 0])));

        var call = await study.RunAsync("grand-average", "--wave P3=target-'non~target' --wave half=P3/2");

        var rows = Csv.Parse(call.Out).FindAll(row => row["time"] == "0")[2..];
        Assert.That(rows.Select(row => row.Number("average")), Is.EqualTo(new[] { 2, 1 }));
        Assert.That(rows[0].Number("ci_up"), Is.EqualTo(2 + (4.302652730 / Math.Sqrt(3))).Within(1e-8));
    }

    [Test]
    public async Task Contra_and_ipsi_come_from_mirrored_electrodes()
    {
        using var study = new StudyFolder();
        study.Add("s1.csv", Set("PO8 Pz PO7 F3", ("left", [1, 2, 4, 0, 0, 0, 0, 0]), ("right", [8, 16, 32, 0, 0, 0, 0, 0])));

        var call = await study.RunAsync("measure", "--lateral left,right --wave N2pc=contra-ipsi --end 0 --channels PO7 PO8 Pz --each");

        Assert.That(
            Csv.Parse(call.Out)[6..].Select(row => row.Number("score")), Is.EqualTo(new[] { 16.5, 16.5, 9, 6, 6, 9, 10.5, 10.5, 0 }));
        Assert.That(call.Error, Does.Contain("No electrode mirrors F3"));
    }
}
