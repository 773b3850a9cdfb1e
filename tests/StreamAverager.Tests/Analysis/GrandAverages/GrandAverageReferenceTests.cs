using StreamAverager.Analysis;

namespace StreamAverager.Tests;

/// <summary>Against ERPLAB's grand averager. Bin 3 is null in one of the five sets, which is where most of its defects show.</summary>
public class GrandAverageReferenceTests
{
    [Test]
    public void Unweighted_a_null_bin_counts_as_zeros_and_gets_a_warning()
    {
        var grand = GrandAverage.Of(Sets("all.txt"));

        Erplab.AssertMeans(grand.Set, "grand_unweighted");
        Erplab.AssertErrors(grand.Set, "grand_unweighted");
        Erplab.AssertCounts(grand.Set, "grand_unweighted");
        Erplab.AssertQuality(Erplab.Expected("grand_unweighted.baseline_of_average"), grand.Set);
        Assert.That(grand.Warnings.Single(), Does.Contain("'Novel' is a null bin").And.Contain("set3.erp").And.Contain("zeros"));
    }

    [TestCase(QualityPooling.Rms, "rms")]
    [TestCase(QualityPooling.Mean, "mean")]
    public void Without_null_bins_everything_agrees(QualityPooling pooling, string name)
    {
        var grand = GrandAverage.Of(Sets("no_null.txt"), new() { Quality = pooling });

        Erplab.AssertMeans(grand.Set, "grand_no_null_unweighted");
        Erplab.AssertErrors(grand.Set, "grand_no_null_unweighted");
        Erplab.AssertCounts(grand.Set, "grand_no_null_unweighted");
        Erplab.AssertQuality(Erplab.Expected($"grand_no_null_unweighted.quality_{name}"), grand.Set);
        Assert.That(grand.Warnings, Is.Empty);
    }

    [Test]
    public void The_error_of_a_bin_counts_only_the_sets_that_contribute()
    {
        var grand = GrandAverage.Of(Sets("all.txt"), new() { ExcludeNull = true });

        Erplab.AssertMeans(grand.Set, "grand_exclude_null");
        Erplab.AssertErrors(grand.Set, "grand_exclude_null", 1, 2);
        Erplab.AssertErrors(grand.Set, "grand_no_null_unweighted", 3);
        Erplab.AssertCounts(grand.Set, "grand_exclude_null");
        Assert.That(grand.Conditions.Select(name => grand.Waveform(name, "Cz").Sets), Is.EqualTo(new[] { 5, 5, 4 }));
        Assert.That(grand.Warnings.Single(), Does.Contain("null bin").And.Contain("left out"));
    }

    [Test]
    public void Weighting_holds_with_and_without_null_bins_and_has_its_own_error([Values] bool excludeNull)
    {
        var grand = GrandAverage.Of(Sets("all.txt"), new() { Weighted = true, ExcludeNull = excludeNull }).Set;

        Erplab.AssertMeans(grand, "grand_weighted");
        Erplab.AssertCounts(grand, excludeNull ? "grand_weighted_exclude_null" : "grand_weighted");
        var counts = Erplab.Expected("trial_counts").ToDictionary(row => (row["erpset"], row["bin"]), row => row.Number("accepted"));
        var sets = Enumerable.Range(1, 5)
            .Select(i => Invariant($"set{i}"))
            .ToDictionary(name => name, name => Erplab.Expected($"{name}.waves"));
        var rows = Erplab.Expected("grand_weighted.waves");
        var errors = rows.Select((row, i) =>
        {
            var terms = sets.Select(set => (W: counts[(set.Key, row["bin"])], X: set.Value[i].Number("value")))
                .Where(term => term.W > 0)
                .ToList();
            var squares = terms.Sum(term => Math.Pow(term.W * (term.X - row.Number("value")), 2));
            return Math.Sqrt(terms.Count / (terms.Count - 1.0) * squares) / terms.Sum(term => term.W);
        });
        Assert.That(rows.Select(row => grand.At(row, grand.BinOf(row).Error)), Is.EqualTo(errors).Within(Erplab.Tolerance));
    }

    [TestCase("unweighted", "rms")]
    [TestCase("unweighted", "mean")]
    [TestCase("exclude_null", "rms")]
    [TestCase("weighted", "rms")]
    [TestCase("weighted_exclude_null", "rms")]
    public void Quality_is_combined_over_the_sets_that_have_the_bin(string name, string pooling)
    {
        var grand = GrandAverage.Of(Sets("all.txt"), new()
        {
            Weighted = name.StartsWith("weighted", StringComparison.Ordinal),
            ExcludeNull = name.EndsWith("exclude_null", StringComparison.Ordinal),
            Quality = Enum.Parse<QualityPooling>(pooling, ignoreCase: true),
        });

        Erplab.AssertQuality(Erplab.Expected($"grand_{name}.quality_{pooling}", 1, 2), grand.Set);
        Erplab.AssertQuality(Erplab.Expected($"grand_no_null_unweighted.quality_{pooling}", 3), grand.Set);
    }

    [Test]
    public async Task The_command_chooses_the_pooling_by_measure_and_warns_of_rejections()
    {
        using var folder = new TempFolder();
        var call = await Call.RunAsync(
            "grand-average", "--list", Erplab.File("no_null.txt"), "--quality", "asme=mean", "--warn-rejected", "10.8", "-o",
            folder["grand.csv"]);
        var grand = ErpSetFile.Read(folder["grand.csv"]);

        Assert.That(call.Error, Does.Contain("set1.erp has 10.81%").And.Contain("set4.erp has 40%").And.Not.Contain("set2.erp"));
        Erplab.AssertMeans(grand, "grand_no_null_unweighted");
        Erplab.AssertQuality(Erplab.Expected("grand_no_null_unweighted.quality_mean").FindAll(row => row["measure"][0] == 'a'), grand);
        Erplab.AssertQuality(Erplab.Expected("grand_no_null_unweighted.quality_rms").FindAll(row => row["measure"][0] == 'B'), grand);
        var errors = new[] { "set1", "set2", "set4", "set5" }.Select(name => Erplab.Expected($"{name}.waves")[0].Number("sem"));
        Assert.That(
            grand.Conditions[0].Quality.Single(measure => measure.Name == "sem").Values[0],
            Is.EqualTo(Math.Sqrt(errors.Average(error => error * error))).Within(Erplab.Tolerance));
    }

    [Test]
    public void ERPLABs_saved_grand_average_is_read_as_one()
    {
        var grand = ErpSetFile.Read(Erplab.File("expected/grand_unweighted.erp"));

        Erplab.AssertMeans(grand, "grand_unweighted");
        Erplab.AssertQuality(Erplab.Expected("grand_unweighted.quality_rms"), grand);
        Assert.That(grand.Members, Has.Count.EqualTo(5));
    }

    private static List<string> Sets(string list) => ErpSetPaths.Expand([], Erplab.File(list));
}
