using static StreamAverager.Tests.StudyFolder;

namespace StreamAverager.Tests;

public class TestCommandTests
{
    [TestCase("Pz", "--channels Pz")]
    [TestCase("all", "")]
    public async Task The_clusters_are_those_of_MNE(string test, string options)
    {
        using var study = new StudyFolder();
        foreach (var subject in File.ReadLines(Places.Shared("reference/mne/study.csv")).Skip(1).GroupBy(line => line.Split(',')[0]))
            study.Write($"s{subject.Key}.csv", string.Join('\n', subject.Prepend("subject,condition,sensor,time,average,n")));
        var expected = Csv.Read(Places.Shared("reference/mne/clusters.csv")).FindAll(row => row["test"] == test);

        var call = await study.RunAsync("test", $"--of target~-~standard {options}");

        var rows = Csv.Parse(call.Out);
        Assert.That(rows.Select(row => (row["start"], row["end"], row["channels"])),
            Is.EqualTo(expected.Select(row => (row["start"], row["end"], row["channels"]))));
        Assert.That(rows.Select(row => row.Number("mass")), Is.EqualTo(expected.Select(row => row.Number("mass"))).Within(1e-6));
        Assert.That(rows.Select(row => row.Number("p")), Is.EqualTo(expected.Select(row => row.Number("p"))).Within(0.002));
        Assert.That(call.Error, Does.Contain("all 2,048 permutations").And.Contain("edges are not the effect's onset and end"));
    }

    [Test]
    public async Task Groups_are_matched_to_the_folders_of_the_sets_and_nobody_is_left_out_silently()
    {
        using var study = Study(10, i => i < 4 ? 20 : 0);
        var groups = study.Write("groups.tsv", "participant_id\tgroup\ns9\t\nlost\tb\n"
            + string.Concat(Enumerable.Range(0, 9).Select(i => $"s{i}\t{(i < 4 ? "b" : "a")}\n")));

        var call = await study.RunAsync("test", $"--of target-standard --groups {groups} --start 0.1 --end 0.1");

        var cluster = Csv.Parse(call.Out).Single();
        Assert.That((cluster["start"], cluster["channels"], Math.Sign(cluster.Number("mass"))), Is.EqualTo(("0.1", "Cz Pz", -1)));
        Assert.That(cluster.Number("p"), Is.EqualTo(1 / 126.0).Within(1e-12));
        Assert.That(call.Error, Does.Contain("a (5 subjects) less b (4)").And.Contain("not in a or b: s9").And.Contain("no set for lost"));
    }

    [TestCase(4, 40, true)]
    [TestCase(4, 1, false)]
    [TestCase(6, 40, false)]
    [TestCase(8, 40, false)]
    public async Task Only_a_smaller_group_that_is_also_noisier_gets_a_warning(int first, double noise, bool isWarned)
    {
        using var study = new StudyFolder();
        var random = new Random(1);
        for (var i = 0; i < 12; i++)
            study.Add($"s{i}.csv", Set("Cz Pz", ("target", [.. random.Normals(6).Select(value => value * (i < first ? noise : 1))])));
        var groups = study.Write(
            "groups.tsv", "subject\tgroup\n" + string.Concat(Enumerable.Range(0, 12).Select(i => $"s{i}\t{(i < first ? "a" : "b")}\n")));

        var call = await study.RunAsync("test", $"--of target --groups {groups}");

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        Assert.That(call.Error.Contains("The smaller group varies much more", StringComparison.Ordinal), Is.EqualTo(isWarned));
    }

    [TestCase(5, true)]
    [TestCase(6, false)]
    public async Task Too_few_subjects_for_a_small_p_get_a_warning(int subjects, bool isWarned)
    {
        using var study = Study(subjects, _ => 20);

        var call = await study.RunAsync("test", "--of target-standard");

        Assert.That(Csv.Parse(call.Out)[0].Number("p"), Is.EqualTo(Math.Pow(2, 1 - subjects)));
        Assert.That(call.Error, isWarned ? Does.Contain("5 subjects are too few for any p below 0.05") : Does.Not.Contain("warning"));
    }

    [TestCase("test", "--of targte-standard", "no condition 'targte'. Did you mean 'target'?")]
    [TestCase("test", "--of target*standard", "not linear")]
    [TestCase("test", "--of target --channels Oz", "has no channel 'Oz'")]
    [TestCase("test", "--of target --start 100 --end 200", "from 100 to 200 is not within")]
    [TestCase("test", "--of target-novel", "'novel' has no average in .*s0.erp.csv")]
    [TestCase("test", "--of target --groups GROUPS", "does not list s2, extra|does not list extra, s2")]
    [TestCase("measure", "--channels Oz", "has no channel 'Oz'")]
    [TestCase("measure", "--start 0.2 --end 0.1", "must not be before")]
    [TestCase("measure", "--jackknife", "'novel' has no average in .*s0.erp.csv")]
    [TestCase("measure", "--wave target-standard", "a name and a formula")]
    [TestCase("grand-average", "--wave target=standard", "has a condition 'target' already")]
    [TestCase("grand-average", "--lateral target,standard", "no mirrored electrodes")]
    [TestCase("report", "--channels Pz", "--channels is for a cluster test")]
    public async Task A_mistake_is_named(string command, string options, string message)
    {
        using var study = Study(3, _ => 0);
        study.Add("extra/erp.csv", Set("Cz Pz", ("target", new double[6]), ("standard", new double[6]), ("novel", new double[6])));
        var groups = study.Write("groups.csv", "subject,group\ns0,a\ns1,b\n");

        var call = await study.RunAsync(command, options.Replace("GROUPS", groups));

        Assert.That((call.ExitCode, call.Out), Is.EqualTo((2, "")));
        Assert.That(call.Error, Does.Match(message));
    }

    [Test]
    public async Task The_report_holds_the_wave_and_its_clusters()
    {
        using var study = Study(6, _ => 20);

        var call = await study.RunAsync("report", "--of target~-~standard");

        Assert.That(call.Out, Does.Contain("\"name\":\"target - standard\"").And.Contain("\"p\":0.03125"));
        Assert.That(call.Out, Does.Contain("""{"channel":"Pz","start":0.1,"end":0.1}"""));
    }

    // An effect of some size at 0.1 s.
    private static StudyFolder Study(int subjects, Func<int, double> effect)
    {
        var (study, random) = (new StudyFolder(), new Random(1));
        for (var i = 0; i < subjects; i++)
        {
            double[] target = [.. random.Normals(6).Select((noise, at) => noise + (at / 2 == 1 ? effect(i) : 0))];
            study.Add($"s{i}/erp.csv", Set("Cz Pz", ("target", target), ("standard", random.Normals(6))));
        }

        return study;
    }
}
