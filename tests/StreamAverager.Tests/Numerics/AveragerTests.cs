using CsCheck;

namespace StreamAverager.Tests;

public class AveragerTests
{
    [Test]
    public void Every_mode_gives_the_mean_and_spread_of_the_inputs_that_it_covers() =>
        Gen.Select(Gen.Enum<AverageMode>(), Gen.Int[1, 9], Gen.Int[1, 19], Gen.Int).Check(drawn =>
        {
            var (mode, count, length, seed) = drawn;
            var (random, inputs, averager) =
                (new Random(seed), new List<double[]>(), Averager.Create(mode, length, count, withSpread: true));
            for (var k = 1; k <= 40; k++)
            {
                inputs.Add([.. Enumerable.Range(0, length).Select(_ => random.NextDouble() * 100)]);
                averager.Add(inputs[^1]);

                var isDue = mode switch { AverageMode.Moving => k >= count, AverageMode.Block => k % count == 0, _ => true };
                Assert.That(averager.IsDue, Is.EqualTo(isDue));
                if (!isDue)
                    continue;
                var covered = inputs.TakeLast(mode == AverageMode.Cumulative ? k : count).ToList();
                var mean = Enumerable.Range(0, length).Select(i => covered.Average(input => input[i])).ToList();
                Assert.That(averager.Count, Is.EqualTo(covered.Count));
                Assert.That(averager.Mean.ToArray(), Is.EqualTo(mean).Within(1e-11));
                Assert.That(
                    averager.Spread.ToArray(),
                    Is.EqualTo(mean.Select((m, i) => covered.Sum(input => Math.Pow(input[i] - m, 2)))).Within(1e-8));
            }
        });

    [Test]
    public void The_interval_is_that_of_a_literal_leave_one_out_jackknife([Values] AverageMode mode)
    {
        double[] x = [3.1, -4.7, 0.2, 9.9, 5.5, 1.3, -2.8, 7.4, 6.1, 0.6];
        var (averager, band) = (Averager.Create(mode, 1, x.Length, withSpread: true), new ConfidenceBand(1));
        Array.ForEach(x, value => averager.Add([value]));
        band.SetStudent(averager, 0.95);

        var leftOut = x.Select((_, i) => x.Where((_, j) => j != i).Average()).ToList();
        var error = Math.Sqrt(0.9 * leftOut.Sum(mean => Math.Pow(mean - leftOut.Average(), 2)));
        const double TableT = 2.262157162798;
        Assert.That(band.Error[0], Is.EqualTo(error).Within(1e-12));
        Assert.That(band.Low[0], Is.EqualTo(x.Average() - (TableT * error)).Within(1e-9));
        Assert.That(band.Up[0], Is.EqualTo(x.Average() + (TableT * error)).Within(1e-9));
    }

    [Test]
    public void One_input_has_no_interval()
    {
        var (averager, band) = (Averager.Create(AverageMode.Cumulative, 1, 1, withSpread: true), new ConfidenceBand(1));
        averager.Add([5]);
        band.SetStudent(averager, 0.95);

        Assert.That(new[] { band.Error[0], band.Low[0], band.Up[0] }, Is.All.NaN);
    }

    // From scipy.stats.t.ppf.
    [TestCase(0.95, 1, 12.706204736432095)]
    [TestCase(0.99, 4, 4.604094871415897)]
    [TestCase(0.95, 1000, 1.9623390808264074)]
    [TestCase(0.95, 1e7, 1.959964221767205)]
    public void Critical_values_are_Students(double confidence, double freedom, double expected) =>
        Assert.That(Student.CriticalValue(confidence, freedom), Is.EqualTo(expected).Within(1e-8));

    [Test]
    public void A_microvolt_response_on_a_large_offset_keeps_its_mean_and_error([Values] AverageMode mode)
    {
        var (averager, band) = (Averager.Create(mode, 1, 100, withSpread: true), new ConfidenceBand(1));
        for (var k = 0; k < 1000; k++)
            averager.Add([250_001 + (k % 2 == 0 ? 0.1 : -0.1)]);
        band.SetStudent(averager, 0.95);

        Assert.That(averager.Mean[0], Is.EqualTo(250_001).Within(1e-8));
        Assert.That(band.Error[0], Is.EqualTo(0.1 / Math.Sqrt(averager.Count - 1)).Within(1e-9));
    }

    [Test]
    public void A_moving_window_does_not_drift_over_a_million_updates()
    {
        var (random, averager) = (new Random(1), Averager.Create(AverageMode.Moving, 1, 7, withSpread: true));
        for (var k = 0; k < 1_000_000; k++)
            averager.Add([random.NextDouble() * 1e6]);
        for (var k = 1; k <= 7; k++)
            averager.Add([k]);

        Assert.That(averager.Mean[0], Is.EqualTo(4).Within(1e-14));
        Assert.That(averager.Spread[0], Is.EqualTo(28).Within(1e-13));
    }

    [Test]
    public void A_moving_window_is_exact_as_soon_as_a_wild_value_has_left(
        [Values(1e300, double.NaN, double.PositiveInfinity)] double wild, [Range(0, 5)] int before)
    {
        var averager = Averager.Create(AverageMode.Moving, 1, 5, withSpread: true);
        foreach (var value in Enumerable.Repeat(9.0, before).Concat([wild, 1, 2, 3, 4, 5]))
            averager.Add([value]);

        Assert.That(averager.Mean[0], Is.EqualTo(3).Within(1e-14));
        Assert.That(averager.Spread[0], Is.EqualTo(10).Within(1e-13));
    }
}
