using StreamAverager.Analysis;
using static StreamAverager.Tests.StudyFolder;

namespace StreamAverager.Tests;

/// <summary>Sets that would give a confident grand average that means nothing.</summary>
public class MisleadingStudyTests
{
    private const string Pipeline = """
        boxes:
          band: { type: filter, input: eeg, highpass: 0.1 }
          common: { type: reference, input: band }
          table: { type: csv-writer, input: common, path: s1.csv }
        """;

    [TestCase("0.1", "2", "'highpass' of filter is 0.1 in .*s1.csv; 2 in .*s2.csv")]
    [TestCase("input: band", "input: band, to: [M1, M2]", "'to' of reference is average in .*s1.csv; M1, M2 in .*s2.csv")]
    [TestCase("input: common", "input: band", "number of reference boxes is 1 in .*s1.csv; 0 in")]
    [TestCase("0.1", "0.10, phase: causal", null)]
    [TestCase("band", "highs", null)]
    [TestCase("s1.csv }", "s2.csv }\n  extra: { type: filter, input: eeg, lowpass: 9 }", null)]
    public async Task Mixed_pipelines_are_named_by_the_setting_and_the_sets(string one, string other, string? warning)
    {
        using var study = new StudyFolder();
        study.Add("s1.csv", Flat(1) with { Graph = Pipeline });
        study.Add("s2.csv", Flat(2) with { Graph = Pipeline.Replace(one, other) });

        Assert.That((await study.RunAsync("grand-average")).Error, warning is null ? Is.Empty : Does.Match(warning));
    }

    [Test]
    public async Task One_recording_under_two_limits_is_not_two_people()
    {
        using var study = new StudyFolder();
        study.Graph();
        await study.ReplayAsync(study.Record("raw/1.csv", 1, ..9), "out/first");
        await study.ReplayAsync(study["raw/1.csv"], "out/strict", "clean.peak_to_peak=28");
        await study.ReplayAsync(study.Record("raw/2.csv", 2, ..9), "out/other");

        var call = await Call.RunAsync("grand-average", study["out"]);

        Assert.That(call.Error, Does.Match(@"first.erp.csv, \S*strict.erp.csv come from one recording").And.Contain("'peak_to_peak'"));
    }

    [Test]
    public async Task The_same_file_is_refused_and_a_copy_gets_a_warning()
    {
        using var study = new StudyFolder();
        var (set, copy) = (study.Add("study/s1.csv", Flat(1)), study.Add("study/copy.csv", Flat(1)));

        Assert.That((await Call.RunAsync("grand-average", set, copy)).Error, Does.Contain("copy.csv hold identical values"));
        if (OperatingSystem.IsWindows())
            return;
        Directory.CreateSymbolicLink(study["link"], study["study"]);
        Assert.That(
            (await Call.RunAsync("grand-average", set, study["link/s1.csv"])).Error, Does.StartWith("error").And.Contain("named twice"));
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "A link takes a privilege there.")]
    public async Task A_linked_folder_neither_doubles_a_recording_nor_lets_an_output_replace_an_input()
    {
        using var study = new StudyFolder();
        var (recording, set) = (study.Record("data/raw.csv", seed: 1, ..6), study.Add("data/s1.csv", Flat(1)));
        var (graph, before) = (study.Graph(), File.ReadAllText(set));
        Directory.CreateSymbolicLink(study["link"], study["data"]);

        var replay = await Call.RunAsync(
            "run", graph, "--input", recording, "--input", study["link/raw.csv"], "--set", $"table.path={study["erp.csv"]}");
        var average = await Call.RunAsync("grand-average", set, "-o", study["link/s1.csv"]);

        Assert.That(replay.Error, Does.Contain("raw.csv is given twice"));
        Assert.That(average.Error, Does.Contain("s1.csv is named twice"));
        Assert.That(File.ReadAllText(set), Is.EqualTo(before));
    }

    [Test]
    public void A_set_in_two_letter_cases_is_one_unless_the_disk_has_both()
    {
        using var study = new StudyFolder();
        var set = study.Add("study/s1.csv", Flat(1));

        Assert.That(PathNames.Real(study["STUDY/S1.csv"]), Is.EqualTo(PathNames.Real(set)));
        if (File.Exists(study["STUDY/S1.csv"]))
            Assert.That(() => ErpSetPaths.Expand([set, study["STUDY/S1.csv"]]), Throws.Exception.With.Message.Contains("named twice"));
        else
            Assert.That(ErpSetPaths.Expand([set, study.Add("study/S1.csv", Flat(2))]), Has.Count.EqualTo(2));
    }

    [Test]
    public async Task A_missing_channel_is_refused_with_the_flag_that_averages_it_over_the_others()
    {
        using var study = new StudyFolder();
        study.Add("s1.csv", Set("Cz", ("a", [9, 9])));
        study.Add("s2.csv", Set("Pz Cz", ("a", [1, 0, 1, 0])));
        study.Add("s3.csv", Set("Cz Pz", ("a", [0, 3, 0, 3])));

        var (refused, call) = (await study.RunAsync("grand-average"), await study.RunAsync("grand-average", "--allow-missing-channels"));

        Assert.That(refused.Error, Does.StartWith("error").And.Contain("--allow-missing-channels"));
        Assert.That(Csv.Parse(call.Out).Select(row => (row["sensor"], row.Number("average"), Math.Round(row.Number("se"), 9))).Distinct(),
            Is.EqualTo(new[] { ("Cz", 3.0, 3.0), ("Pz", 2.0, 1.0) }));
        Assert.That(call.Error, Does.Match(@"^warning: Pz: missing from \S*s1.csv, and averaged over the other 2.\n$"));
    }

    [TestCase("--exclude-null", 0, "s3.csv holds no averages, as no epoch reached them. It is left out.")]
    [TestCase("--weighted", 0, "s3.csv holds no averages, as no epoch reached them. It is left out.")]
    [TestCase("", 2, "--exclude-null")]
    public async Task An_empty_set_is_left_out_only_on_request(string flag, int exitCode, string message)
    {
        using var study = new StudyFolder();
        study.Add("s1.csv", Flat(1));
        study.Add("s2.csv", Flat(3));
        study.Add("s3.csv", Flat(0) with { Conditions = [new("a", 0, [])] });

        var call = await study.RunAsync("grand-average", flag);

        Assert.That((call.ExitCode, call.Out.Contains("a,Pz,0,2,20,")), Is.EqualTo((exitCode, exitCode == 0)));
        Assert.That(call.Error, Does.Contain(message));
    }

    [TestCase(".csv")]
    [TestCase(".erp")]
    public void A_set_of_one_epoch_is_left_out_of_the_SME_and_not_of_the_waveform(string extension)
    {
        using var study = new StudyFolder();
        foreach (var (i, (count, sme)) in new[] { (20, 0.448), (20, 0.441), (1, double.NaN) }.Index())
        {
            var set = Flat(0) with { Conditions = [new("a", count, [3 * i, 0]) { Quality = [new("asme", [new(0, 0.1)], [sme])] }] };
            (extension is ".erp" ? (Action<string, ErpSet>)ErplabWriter.Write : ErpSetFile.Write)(study[$"s{i}{extension}"], set);
        }

        var grand = GrandAverage.Of([study.Root]);

        Assert.That(grand.Set.Conditions[0].Quality[0].Values[0], Is.EqualTo(0.4445).Within(1e-4));
        Assert.That(grand.Set.Conditions[0].Mean[0], Is.EqualTo(3));
        Assert.That(grand.Warnings.Single(), Does.Contain("asme").And.Contain($"s2{extension}"));
    }

    [Test]
    public void Scores_of_the_same_channels_combine_with_the_RMS_of_their_SMEs_and_no_interval_for_it()
    {
        ErpSet[] sets = [Scores("Fz+Cz+Pz", 1, 0.080), Scores("Pz+Cz+Fz", 2, 0.095), Scores("Cz+Fz+Pz", 3, 0.749)];

        var grand = GrandAverage.OfSets(sets, new()).Set.Conditions[0];

        Assert.That(grand.Mean, Is.EqualTo(new[] { 2, 0.438 }).Within(1e-3));
        Assert.That(grand.Low, Is.EqualTo(new[] { -0.484, double.NaN }).Within(1e-3));
        Assert.That(() => GrandAverage.OfSets([sets[0], Scores("Fz+Cz", 1, 1)], new()), Throws.TypeOf<InputException>());

        static ErpSet Scores(string channel, double score, double sme) =>
            new([channel], Axis.OfFeatures(["mean_amplitude", "sme"]), [new("a", 40, [score, sme])]) { Source = channel };
    }

    [Test]
    public void Counts_of_other_bins_get_a_warning()
    {
        using var study = new StudyFolder();
        var erp = MatValue.Structs(new OrderedDictionary<string, MatValue>
        {
            ["nchan"] = 1,
            ["nbin"] = 1,
            ["srate"] = 10,
            ["times"] = MatValue.Row([0, 100]),
            ["bindata"] = MatValue.Row([2, 2]),
            ["ntrials"] = MatValue.Structs(new OrderedDictionary<string, MatValue> { ["accepted"] = MatValue.Row([90, 10, 10]) }),
        });
        Files.Replace(study["old.erp"], file => MatFile.Write(file, "ERP", erp));

        var grand = GrandAverage.Of([study.Root], new() { Weighted = true });

        Assert.That(grand.Set.Conditions[0].Count, Is.EqualTo(90));
        Assert.That(grand.Warnings.Single(), Does.Contain("old.erp has more counts of epochs (3) than bins (1)"));
    }

    [Test]
    public void Current_source_density_is_not_taken_for_microvolts()
    {
        using var study = new StudyFolder();
        ErplabWriter.Write(study["plain.erp"], Flat(4));
        ErplabWriter.Write(study["csd1.erp"], Flat(40) with { Unit = "ERPLAB CSD" });
        ErplabWriter.Write(study["csd2.erp"], Flat(20) with { Unit = "ERPLAB CSD" });
        GrandAverage.Of([study["csd*"]]).Save(study["grand.erp"]);

        using var saved = File.OpenRead(study["grand.erp"]);
        Assert.That(MatFile.Read(saved, "ERP")!.Structs()[0]["datatype"].Text(), Is.EqualTo("CSD"));
        Assert.That(
            GrandAverage.Of([study["plain.erp"], study["csd1.erp"]]).Warnings.Single(), Does.Contain("csd1.erp is in 'ERPLAB CSD'"));
    }

    [Test]
    public async Task Unequal_groups_get_the_test_of_Welch_too()
    {
        using var study = new StudyFolder();
        double[] scores = [1, 5, 9, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1, -0.1, 0.1];
        var table = study.Write("scores.csv", "Task,Subject,Electrode,term,estimate\n"
            + string.Concat(scores.Select((score, i) => Invariant($"t,s{i},Pz,pERP 01,{score}\n"))));
        var groups = study.Write("groups.csv", "Subject,Group\n" + string.Concat(scores.Select((_, i) => $"s{i},{(i < 3 ? "a" : "b")}\n")));

        var call = await Call.RunAsync("perp", "compare", table, "--task", "t", "--groups", groups);

        // The small group has nearly all the variance, so its 2 degrees of freedom count, at which p = 1 − t/√(2 + t²).
        var row = Csv.Parse(call.Out).Single();
        Assert.That((row["df"], row["signif"]), Is.EqualTo(("17", "*")));
        Assert.That(new[] { row.Number("welch.df"), row.Number("welch.p") }, Is.EqualTo(new[] { 2, 0.1628 }).Within(1e-3));
        Assert.That(call.Error, Does.Contain("disagree at 5% for pERP 01 at Pz"));
    }

    private static ErpSet Flat(double value) => Set("Pz", ("a", [value, value]));
}
