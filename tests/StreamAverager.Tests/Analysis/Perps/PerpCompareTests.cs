namespace StreamAverager.Tests;

public class PerpCompareTests
{
    [Test]
    public async Task The_paired_test_uses_each_subjects_own_difference()
    {
        using var folder = new TempFolder();
        var paired = (await Perp.TableAsync([.. Compare(folder), "--paired"])).Single();
        var unpaired = (await Perp.TableAsync(Compare(folder))).Single();

        // The differences are 3, 4 and 5. With two degrees of freedom, p = 1 - t / sqrt(2 + t²).
        var t = 4 * Math.Sqrt(3);
        Assert.That(paired.Number("t"), Is.EqualTo(t).Within(1e-12));
        Assert.That(paired.Number("p.value"), Is.EqualTo(1 - (t / Math.Sqrt(2 + (t * t)))).Within(1e-12));
        Assert.That((paired["a Overall N"], paired["df"], paired["signif"]), Is.EqualTo(("3", "2", "*")));
        Assert.That((unpaired["a Overall N"], unpaired["df"], unpaired["signif"]), Is.EqualTo(("4", "5", "")));
    }

    [TestCase(4.31, "*")]
    [TestCase(4.29, "")]
    public async Task A_star_means_p_below_five_percent(double t, string star)
    {
        // The critical t is 4.303, and 4.29 has p = 0.0503.
        using var folder = new TempFolder();
        var rows = Enumerable.Range(-1, 3).Select(i => Invariant($"a,s{i},Cz,p,{(t / Math.Sqrt(3)) + i}\nb,s{i},Cz,p,0"));
        var scores = folder.Write("s.csv", string.Join('\n', rows.Prepend("Task,Subject,Electrode,term,estimate")));

        var table = await Perp.TableAsync("compare", scores, "--task", "a", "--task", "b", "--paired");

        Assert.That(table.Single()["signif"], Is.EqualTo(star));
    }

    [TestCase("Bonferroni", new[] { 0.16, 0.04, double.NaN, 0.12, 1 })]
    [TestCase("Holm", new[] { 0.09, 0.04, double.NaN, 0.09, 0.5 })]
    [TestCase("Fdr", new[] { 0.16 / 3, 0.04, double.NaN, 0.16 / 3, 0.5 })]
    public void Corrections_follow_their_definitions(string correction, double[] expected)
    {
        var adjusted = MultipleTests.Adjust([0.04, 0.01, double.NaN, 0.03, 0.5], Enum.Parse<Correction>(correction));
        Assert.That(adjusted, Is.EqualTo(expected).Within(1e-15));
    }

    [Test]
    public async Task A_correction_covers_every_electrode_that_could_be_tested()
    {
        using var folder = new TempFolder();
        var call = await Perp.RunAsync([.. Compare(folder)[..^2], "--paired", "--correction", "bonferroni"]);

        var rows = Csv.Parse(call.Out);
        Assert.That(rows.Select(row => row["Electrode"]), Is.EqualTo(new[] { "Cz", "Pz", "Oz" }));
        Assert.That(rows[0].Number("p.adjusted"), Is.EqualTo(2 * rows[0].Number("p.value")));
        Assert.That(rows[2].Number("p.adjusted"), Is.NaN);
        Assert.That(call.Error, Does.Contain("fewer at Oz"));
    }

    [Test]
    public async Task Groups_can_be_picked_ordered_and_stayed_within()
    {
        using var folder = new TempFolder();
        var groups = folder.Write("g.csv", "Subject,Group\ns1,old\ns2,old\ns3,young\ns4,young\n");

        var within = await Perp.TableAsync([.. Compare(folder), "--groups", groups, "--group", "old", "--paired"]);
        var between = await Perp.TableAsync(
            "compare", folder["s.csv"], "--task", "a", "--electrode", "Cz", "--groups", groups, "--group", "young", "--group", "old");

        Assert.That(within.Single().Number("Mean Difference"), Is.EqualTo(3.5));
        Assert.That(between.Single().Number("Mean Difference"), Is.EqualTo(((35 + 40) - (13 + 24)) / 2.0));
    }

    [TestCase("t.md", @"| \<b\>p\_1\|\&\\ | 24.000 | 11.000 | 6.351 | 3.779 | 3 |")]
    [TestCase("t.tex", @"\textless{}b\textgreater{}p\_1\textbar{}\&\textbackslash{} & 24.000 & 11.000 & 6.351 & 3.779 & 3 &")]
    public async Task Labels_stay_text_in_a_manuscripts_table(string name, string row)
    {
        using var folder = new TempFolder();
        await Perp.RunAsync([.. Compare(folder), "--paired", "-o", folder[name]]);

        Assert.That(File.ReadAllLines(folder[name]), Has.One.StartsWith(row));
    }

    [TestCase("--task a", "takes two tasks")]
    [TestCase("--task a --task a", "compared with itself")]
    [TestCase("--task a --task c", "no task 'c'")]
    [TestCase("--task a --task b --electrode Czz", "Did you mean 'Cz'?")]
    [TestCase("--task a --task b --electrode Oz", "needs two subjects on each side")]
    [TestCase("--task a --task b --group x", "needs --groups")]
    [TestCase("--task a --groups s1,x;s2,x;s3,y", "does not list s4")]
    [TestCase("--task a --groups s1,x;s2,x;s3,y;s4,z", "Choose two of the groups")]
    [TestCase("--task a --groups s1,;s2,NA", "puts nobody in a group")]
    [TestCase("--task a --groups s1,x;s1,y", "line 3: subject 's1' was given another group")]
    [TestCase("--task a --paired --groups s1,x;s2,x;s3,y;s4,y", "cannot be paired")]
    public async Task A_contrast_that_makes_no_sense_is_refused(string options, string message)
    {
        using var folder = new TempFolder();
        var arguments = options.Split(' ')
            .Select(word => word.Contains(';') ? folder.Write("g.csv", $"Subject,Group;{word}".Replace(';', '\n')) : word);

        Assert.That(await Perp.RefusalAsync([.. Compare(folder)[..2], .. arguments]), Does.Contain(message));
    }

    // Task a less task b at Cz, where s4 has only task a.
    private static string[] Compare(TempFolder folder)
    {
        var rows = ("a,s1,Cz,13 a,s2,Cz,24 a,s3,Cz,35 a,s4,Cz,40 b,s3,CZ,30 b,s2,Cz,20 b,s1,Cz,10 "
            + "a,s1,Pz,1 a,s2,Pz,2 b,s1,Pz,3 b,s2,Pz,1 a,s1,Oz,1 b,s1,Oz,2").Split(' ').Select(row => row + @",<b>p_1|&\");
        var scores = folder.Write("s.csv", string.Join('\n', rows.Prepend("Task,Subject,Electrode,estimate,term")));
        return ["compare", scores, "--task", "a", "--task", "b", "--electrode", "cz"];
    }
}
