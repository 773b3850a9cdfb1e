using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace StreamAverager.Tests;

/// <summary>The intervals of the average box. Each point of an epoch of white noise is one simulated experiment.</summary>
public class IntervalTests
{
    private const string ByTrust = "weights: { channel: trust }";

    [TestCase("student", 5)]
    [TestCase("student", 50)]
    [TestCase("jackknife", 5)]
    [TestCase("jackknife", 50)]
    public void A_plain_interval_covers_the_truth_in_93_to_97_percent(string interval, int n) =>
        Assert.That(Coverage($"interval: {interval}", n, runs: 4000, points: 4000, Plain), Is.InRange(0.93, 0.97));

    [TestCase(10)]
    [TestCase(50)]
    public void An_interval_weighted_by_markers_covers_the_truth_in_93_to_97_percent(int n) =>
        Assert.That(Coverage($"interval: student, {ByTrust}", n, runs: 10_000, points: 50, Plain), Is.InRange(0.93, 0.97));

    [TestCase(10)]
    [TestCase(50)]
    public void An_interval_weighted_by_baselines_covers_the_truth_in_93_to_97_percent(int n)
    {
        const string Settings = "interval: student, weights: { from: baseline, end: 1.7 }";

        var coverage = Coverage(Settings, n, runs: 6000, points: 60, (random, length) =>
            random.Normals(length, deviation: LogNormal.Sample(random, 0, 0.5)), baseline: 20);

        Assert.That(coverage, Is.InRange(0.93, 0.97));
    }

    // The percentile bootstrap is known to be narrow at small n: about ±1.96 plug-in errors, which covers 90% at n = 10 and 94% at 50.
    [TestCase(10, 0.89, 0.935)]
    [TestCase(50, 0.93, 0.96)]
    public void The_bootstrap_covers_the_truth_as_the_manual_says(int n, double least, double most) =>
        Assert.That(Coverage("interval: bootstrap", n, runs: 2000, points: 500, Plain), Is.InRange(least, most));

    [Test]
    public void The_anytime_band_may_be_watched_and_the_ordinary_one_may_not()
    {
        const int Runs = 2000;
        var (random, band) = (new Random(1), new ConfidenceBand(Runs));
        var average = Averager.Create(AverageMode.Cumulative, Runs, 1, withSpread: true);
        HashSet<int> anytime = [], student = [];

        while (average.Count < 500)
        {
            average.Add(random.Normals(Runs));
            band.SetAnytime(average, 0.95);
            NoteMisses(anytime);
            band.SetStudent(average, 0.95);
            NoteMisses(student);
        }

        TestContext.Out.WriteLine(Invariant($"missed: anytime {anytime.Count / (double)Runs}, student {student.Count / (double)Runs}"));
        Assert.That(anytime.Count / (double)Runs, Is.InRange(0.015, 0.05));
        Assert.That(student.Count / (double)Runs, Is.InRange(0.45, 0.53));

        void NoteMisses(HashSet<int> missed)
        {
            for (var run = 0; run < Runs; run++)
            {
                if (band.Low[run] > 0 || band.Up[run] < 0)
                    missed.Add(run);
            }
        }
    }

    [Test]
    public void The_anytime_band_is_infinite_at_first_and_then_follows_its_formula()
    {
        using var bench = Bench("mode: cumulative, interval: anytime", 2);
        var values = new Random(1).Normals(20);

        foreach (var value in values)
            bench.Send([value, 7]);

        var q = Math.Pow(0.05 * 0.05 * 10 / 30, 1.0 / 20);
        var half = Math.Sqrt(values.PopulationVariance() * 30 * (1 - q) / ((q * 30) - 10));
        Assert.That(bench.Last.Up, Is.EqualTo(new[] { values.Average() + half, 7 }).Within(1e-12));
        Assert.That(bench.Graph.Probe.Results[0].Low, Is.All.NaN);
        Assert.That(bench.Graph.Probe.Results[1].Low, Is.All.EqualTo(double.NegativeInfinity));
    }

    [Test]
    public void Weights_give_the_textbook_error_at_any_scale(
        [Values("cumulative", "moving", "immediate", "block")] string mode, [Values(1e-200, 1, 1e200)] double scale)
    {
        using var bench = Bench($"mode: {mode}, count: 6, interval: student, {ByTrust}", 1);
        var random = new Random(2);
        var epochs = random.Normals(12, mean: 250_000).Select(x => (X: x, W: 0.1 + random.NextDouble())).ToList();

        epochs.ForEach(epoch => bench.Send([epoch.X], trust: epoch.W * scale));

        var used = epochs.TakeLast(mode == "cumulative" ? 12 : 6).ToList();
        var (n, total) = (used.Count, used.Sum(e => e.W));
        var mean = used.Sum(e => e.W * e.X) / total;
        var error = Math.Sqrt(n / (n - 1.0) * used.Sum(e => Math.Pow(e.W * (e.X - mean), 2))) / total;
        var t = StudentT.InvCDF(0, 1, (total * total / used.Sum(e => e.W * e.W)) - 1, 0.975);
        Assert.That(bench.Last.Count, Is.EqualTo(n));
        double[] actual = [bench.Last.Values[0], bench.Last.Error[0], bench.Last.Up[0]];
        Assert.That(actual, Is.EqualTo(new[] { mean, error, mean + (t * error) }).Within(1e-7));
    }

    [Test]
    public void Baseline_weights_are_inverse_variances_and_a_flat_baseline_is_rejected()
    {
        using var bench = Bench("mode: cumulative, weights: baseline", 4);

        bench.Send([-1, 0, 1, 10]);
        bench.Send([0.1, 0.1, 0.1, 99]);
        bench.Send([-2, 0, 2, 20]);

        Assert.That(bench.Last.Values[3], Is.EqualTo((10 + (20 / 4.0)) / 1.25).Within(1e-12));
        Assert.That(bench.Graph["erp"].Tally.Entries, Has.One.EqualTo(new TallyEntry(Outcome.Rejected, "a", "flat_baseline", 1)));
    }

    [Test]
    public void A_negative_weight_is_named_and_its_epoch_is_counted_as_rejected()
    {
        using var bench = Bench($"mode: cumulative, {ByTrust}", 1);

        bench.Send([1], trust: 2);
        bench.Send([100], trust: -3);
        bench.Send([100], trust: 0);

        Assert.That(bench.Graph.Probe.Results.Single().Values, Is.EqualTo(new[] { 1 }));
        Assert.That(bench.Graph.Log.Warnings, Has.One.Contains("weight -3 in 'trust'"));
        var account = Account.AllOf(bench.Graph.Nodes).Single();
        Assert.That(account.ByReason(Outcome.Rejected).Keys, Is.EqualTo(new[] { "invalid_weight", "zero_weight" }));
        Assert.That(account.Count(Outcome.Arrived), Is.EqualTo(1));
    }

    [Test]
    public void A_weighted_bootstrap_resumes_as_if_it_had_never_stopped([Values("cumulative", "moving", "block")] string mode)
    {
        var settings = $"mode: {mode}, count: 5, interval: bootstrap, replicates: 50, {ByTrust}";
        using EpochBench whole = Bench(settings, 3), resumed = Bench(settings, 3), reseeded = Bench(settings + ", seed: 2", 3);
        var random = new Random(3);

        for (var i = 0; i < 10; i++)
        {
            var epoch = random.Normals(3);
            if (i == 7)
                resumed.Resume(whole, "erp");
            foreach (var bench in i < 7 ? [whole, reseeded] : new[] { whole, reseeded, resumed })
                bench.Send(epoch, trust: i + 1);
        }

        Assert.That(resumed.Last.Low, Is.EqualTo(whole.Last.Low));
        Assert.That(resumed.Last.Error, Is.EqualTo(whole.Last.Error));
        Assert.That(reseeded.Last.Low, Is.Not.EqualTo(whole.Last.Low));
    }

    [Test]
    public void A_steady_run_allocates_nothing()
    {
        using var bench = new EpochBench("""
            clean: { type: outliers, input: epochs, method: hampel, history: 12 }
            erp: { type: average, input: clean, interval: bootstrap, replicates: 20, weights: baseline }
            watched: { type: average, input: clean, mode: cumulative, interval: anytime }
            effect: { type: difference, input: erp, of: [a, b] }
            level: { type: measure, input: clean, target_sme: 1e-9, conditions: [a] }
            latency: { type: measure, input: clean, kind: area_latency, replicates: 20 }
            """, samples: 5);
        var (source, values) = (bench.Graph["epochs"], new Random(1).Normals(1000));

        Send();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Send();

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
        Assert.That(bench.Graph.Nodes.Select(node => node.Failure), Is.All.Null);

        void Send()
        {
            for (var i = 0; i < 200; i++)
                source.Emit(new Matrix(values.AsSpan(i * 5, 5), i % 2, i));
        }
    }

    [TestCase("interval: anytime", "mode: cumulative")]
    [TestCase("mode: cumulative, interval: anytime, weights: baseline", "does not hold for a weighted average")]
    [TestCase("weights: marker", "channel: NAME")]
    [TestCase("weights: { channel: turst }", "no channel 'turst'")]
    [TestCase("weights: { from: baseline, end: -0.2 }", "needs two samples")]
    public void Settings_that_cannot_work_are_refused(string settings, string message) =>
        Assert.That(() => Bench(settings, 4), Throws.InstanceOf<InputException>().With.Message.Contains(message));

    private static double[] Plain(Random random, int length) => random.Normals(length);

    private static EpochBench Bench(string settings, int samples) =>
        new($"erp: {{ type: average, input: epochs, {settings} }}\nprobe: {{ type: probe, input: erp }}", samples);

    // Each block brings new weights and new bootstrap draws.
    private static double Coverage(string settings, int n, int runs, int points, Func<Random, int, double[]> epoch, int baseline = 0)
    {
        using var bench = Bench(Invariant($"mode: block, count: {n}, {settings}"), baseline + points);
        var random = new Random(n);
        for (var i = 0; i < n * runs / points; i++)
            bench.Send(epoch(random, baseline + points), trust: 0.2 + (2.8 * random.NextDouble()));

        var limits = bench.Graph.Probe.Results.SelectMany(result => result.Low.Zip(result.Up).Skip(baseline));
        var coverage = limits.Average(limit => limit.First <= 0 && limit.Second >= 0 ? 1.0 : 0);
        TestContext.Out.WriteLine(Invariant($"coverage: {settings}, n = {n}: {coverage}"));
        return coverage;
    }
}
