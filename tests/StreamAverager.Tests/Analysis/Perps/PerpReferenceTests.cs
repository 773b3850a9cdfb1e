using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

/// <summary>Against the output of the R package pERPred.</summary>
public class PerpReferenceTests
{
    private static readonly string[] Inputs = ["small", "small_missing"];
    private static readonly ConcurrentDictionary<string, Lazy<PerpData>> Studies = [];

    [TestCase("small", "", 80, 80)]
    [TestCase("small_missing", "", 80, 80)]
    [TestCase("small", "_90_70", 90, 70)]
    public void The_fit_retains_as_much_and_spans_the_same_space(string input, string variant, double electrodes, double subjects)
    {
        var settings = new PerpSettings { ElectrodeVariance = electrodes, SubjectVariance = subjects, Starts = 1 };
        var reduction = new PerpReduction(Study(input), settings);
        var waves = PerpFit.Of(reduction, 5).Basis.Waves;

        var retained = Csv.Read(Expected($"{input}.retained{variant}.csv"));
        Retention[] ours = [.. reduction.PerSubject, reduction.AcrossSubjects];
        Assert.That(
            ours.Select(step => Invariant($"{step.Subject} {step.ColumnsIn} {step.Retained}")),
            Is.EqualTo(retained.Select(row => $"{row["subject"]} {row["columns_in"]} {row["retained"]}")));
        Assert.That(ours.Select(step => step.CumulativePercent), Is.EqualTo(Column(retained, "cumulative_percent")).Within(1e-8));

        var basis = CreateMatrix.DenseOfColumnArrays(waves);
        var theirs = CreateMatrix.DenseOfColumnArrays(PerpBasisFile.Read(Expected($"{input}.perps{variant}.csv")).Waves);
        Assert.That((theirs - (basis * basis.QR().Solve(theirs))).FrobeniusNorm() / theirs.FrobeniusNorm(), Is.LessThan(1e-8));
        var products = basis.TransposeThisAndMultiply(basis) / 384;
        Assert.That(products.ToArray(), Is.EqualTo(CreateMatrix.DenseIdentity<double>(5).ToArray()).Within(1e-10));
        Assert.That(waves.Select(wave => wave.Average()), Is.All.EqualTo(0).Within(1e-12));
        Assert.That(waves.Select(wave => Array.IndexOf(wave, wave.Max(Math.Abs))), Is.Ordered.And.All.GreaterThanOrEqualTo(0));
    }

    [Test]
    public void The_packages_own_scores_can_be_read_with_their_rows_of_NA()
    {
        var scores = PerpScores.Read(Expected("small_missing.scores.csv.gz"));
        Assert.That((scores.Terms.Count, scores.Subjects.Count, scores.Of("Task_1", "CZ", "pERP 01").Count), Is.EqualTo((5, 24, 21)));
    }

    [Test]
    public async Task Both_R2_values_agree([ValueSource(nameof(Inputs))] string input)
    {
        using var folder = new TempFolder();
        var (data, basis) = (Reference($"{input}.csv.gz"), folder["basis.csv"]);
        var fit = await Perp.RunAsync("fit", data, "--components", "5", "--starts", "5", "-o", basis);
        var r2 = await Perp.TableAsync("r2", data, "--basis", basis, "--truth", Reference("true_perps.csv"));

        var expected = Csv.Read(Expected("fit.csv")).Single(row => row["input"] == input);
        Assert.That(r2.Single().Number("R2"), Is.EqualTo(expected.Number("R2_test")).Within(1e-8));
        Assert.That(r2.Single().Number("R2_pERP"), Is.EqualTo(expected.Number("R2_pERP")).Within(1e-8));
        Assert.That(r2.Single()["pERPs"], Is.EqualTo("5"));
        if (input == "small")
            Assert.That(fit.Error, Does.Contain("Only the span is well determined"));
    }

    [Test]
    public async Task The_sweep_is_reproduced()
    {
        var held = Enumerable.Range(17, 8).SelectMany(n => new[] { "--test", Invariant($"Subject_{n:000}") });
        var sweep = await Perp.TableAsync(["select", Reference("small.csv.gz"), "--max-components", "7", .. held]);
        var reduction = new PerpReduction(Study("small"), new PerpSettings());
        var onAll = Enumerable.Range(3, 5).Select(k => new PerpScorer(reduction.Span(k), reduction.Data.Times)).ToList();

        var (expected, truth) = (Csv.Read(Expected("small.r2_sweep.csv")), PerpBasisFile.Read(Reference("true_perps.csv")));
        Assert.That(Column(sweep[2..], "R2"), Is.EqualTo(Column(expected, "R2_test_fit_train_on_test")).Within(1e-8));
        Assert.That(Column(sweep[2..], "R2_all"), Is.EqualTo(Column(expected, "R2_test_fit_train_on_all")).Within(1e-8));
        Assert.That(onAll.Select(scorer => scorer.R2(reduction.Data)), Is.EqualTo(Column(expected, "R2_test_fit_all")).Within(1e-8));
        Assert.That(onAll.Select(scorer => scorer.Recovered(truth)), Is.EqualTo(Column(expected, "R2_pERP_fit_all")).Within(1e-8));
        Assert.That(sweep.Single(row => row["chosen"] == "*")["pERPs"], Is.EqualTo("5"));
    }

    [Test]
    public async Task Scores_and_contrasts_agree_on_the_exported_basis([ValueSource(nameof(Inputs))] string input)
    {
        using var folder = new TempFolder();
        await Perp.RunAsync("score", Reference($"{input}.csv.gz"), "--basis", Expected($"{input}.perps.csv"), "-o", folder["scores.csv"]);
        var theirs = Csv.Parse(TextFile.ReadAll(Expected($"{input}.scores.csv.gz"), 1 << 20)).Where(row => row["term"] != "NA");
        AssertSame(Sorted(Csv.Read(folder["scores.csv"])), Sorted(theirs));

        string[] tasks = ["--task", "Task_1", "--task", "Task_2"], groups = ["--groups", Reference("groups.csv")];
        (string, string[])[] contrasts = [("task", tasks), ("group", [.. tasks[..2], .. groups]), ("double", [.. tasks, .. groups])];
        foreach (var (name, options) in contrasts)
        {
            var expected = Csv.Read(Expected($"{input}.difference_{name}.csv")).FindAll(row => row["pERP"] != "NA");
            AssertSame(await Perp.TableAsync(["compare", folder["scores.csv"], "--electrode", "CZ", .. options]), expected);
        }

        static List<Dictionary<string, string>> Sorted(IEnumerable<Dictionary<string, string>> rows) =>
            [.. rows.OrderBy(row => row["Task"] + row["Subject"] + row["Electrode"] + row["term"], StringComparer.Ordinal)];
    }

    private static void AssertSame(List<Dictionary<string, string>> ours, List<Dictionary<string, string>> theirs)
    {
        // The R package leaves an empty column x where an electrode is missing.
        var columns = theirs[0].Keys.Where(name => name != "x").ToList();
        Assert.That(ours[0].Keys.Take(columns.Count), Is.EqualTo(columns));
        foreach (var name in columns)
        {
            if (name is "Task" or "Subject" or "Electrode" or "term" or "pERP" or "signif")
                Assert.That(ours.Select(row => row[name]), Is.EqualTo(theirs.Select(row => row[name].Trim())), name);
            else
                Assert.That(Column(ours, name), Is.EqualTo(Column(theirs, name)).Within(1e-9), name);
        }
    }

    private static double[] Column(List<Dictionary<string, string>> rows, string name) => [.. rows.Select(row => row.Number(name))];

    private static string Reference(string name) => Places.Shared($"reference/perpred/{name}");

    private static string Expected(string name) => Reference($"expected/{name}");

    private static PerpData Study(string input) =>
        Studies.GetOrAdd(Reference($"{input}.csv.gz"), path => new(() => new PerpInput([path]).Read())).Value;
}
