using MathNet.Numerics.Distributions;

namespace StreamAverager.Tests;

public class DifferenceTests
{
    [Test]
    public void The_interval_is_welchs()
    {
        using var bench = Bench();

        Array.ForEach([12.0, 9.5, 14, 11, 8], value => bench.Send([value, 1]));
        Assert.That(bench.Graph.Probe.Results, Is.Empty);
        Array.ForEach([2.0, 3.5, 1], value => bench.Send([value, 1], condition: 1));

        // From scipy.stats.ttest_ind with equal_var=False.
        Assert.That(bench.Last.Values, Is.EqualTo(new[] { 10.9 - (6.5 / 3), 0 }).Within(1e-12));
        Assert.That(bench.Last.Low, Is.EqualTo(new[] { 5.650048859005407, 0 }).Within(1e-8));
        Assert.That(bench.Last.Up, Is.EqualTo(new[] { 11.816617807661261, 0 }).Within(1e-8));
        Assert.That((bench.Last.Condition, bench.Last.Count), Is.EqualTo(("a-b", 3)));
        Assert.That(bench.Graph.Probe.Results[0].Low, Is.All.NaN);
        Assert.That(bench.Graph.ResultsOf("effect").Conditions.Single().Low, Is.EqualTo(bench.Last.Low));
    }

    [Test]
    public void Interpolated_critical_values_are_the_exact_ones([Values(0.5, 0.95, 0.999)] double confidence)
    {
        double[] freedoms = [1, 1.01, 1.5, 2.7, 9.3, 57.1, 999, 12_345];
        var curve = new StudentCurve(confidence);

        var covered = freedoms.Select(freedom => (2 * StudentT.CDF(0, 1, freedom, curve.At(freedom))) - 1);

        Assert.That(covered, Is.All.EqualTo(confidence).Within(1e-9));
    }

    [Test]
    public void A_reset_forgets_both_averages_and_a_restart_keeps_them()
    {
        using EpochBench bench = Bench(), resumed = Bench();
        bench.Send([5, 5]);
        resumed.Resume(bench, "effect");

        bench.Mark("new");
        bench.Send([1, 2], condition: 1);
        resumed.Send([1, 2], condition: 1);

        Assert.That(bench.Graph.Probe.Results, Is.Empty);
        Assert.That(resumed.Last.Values, Is.EqualTo(new[] { 4, 3 }));
    }

    [TestCase("input: erp, of: [a, c]", "no condition 'c'")]
    [TestCase("input: erp, of: [a, a]", "two different conditions")]
    [TestCase("input: epochs, of: [a, b]", "Put an average box first")]
    public void Settings_that_cannot_work_are_refused(string settings, string message) =>
        Assert.That(() => Bench(settings), Throws.InstanceOf<InputException>().With.Message.Contains(message));

    private static EpochBench Bench(string settings = "input: erp, of: [a, b]") => new($$"""
        erp: { type: average, input: epochs, mode: cumulative, interval: student, reset_on: [new] }
        effect: { type: difference, {{settings}} }
        probe: { type: probe, input: effect }
        """, samples: 2);
}
