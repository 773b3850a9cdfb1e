using System.Numerics;
using CsCheck;

namespace StreamAverager.Tests;

public class SpectraTests
{
    // From scipy.signal.periodogram 1.10.1, at 10 Hz.
    [TestCase(8, "Hann", true, new[] { 0.141544011452, 1.6964255651, 2.74423881554, 2.69137926762, 0.0811886723927 })]
    [TestCase(9, "Hamming", false, new[] { 13.3956520834, 8.75300413391, 1.87049120571, 3.4143511661, 1.54152869939 })]
    [TestCase(10, "Blackman", true, new[] { 0.552114075786, 1.403108772, 1.70925346437, 3.23042328768, 3.08673437073, 0.81348336068 })]
    [TestCase(7, "None", false, new[] { 8.92857142857, 1.89696376064, 1.44225410621, 1.43221070459 })]
    public void The_density_is_SciPys(int length, string taper, bool removesMean, double[] expected)
    {
        double[] digits = [3, 1, 4, 1, 5, 9, 2, 6, 5, 3];
        var density = new double[expected.Length];

        new Periodogram(length, 10, Enum.Parse<Taper>(taper), SpectrumScale.Density) { RemovesMean = removesMean }
            .Compute(digits.AsSpan(0, length), density);

        Assert.That(density, Is.EqualTo(expected).Within(1e-10));
    }

    [Test]
    public void A_sine_on_a_bin_has_its_amplitude_under_every_taper()
    {
        var epoch = Enumerable.Range(0, 500).Select(i => 250_000 + (7 * Math.Sin((2 * Math.PI * 12 * i / 250) + 1))).ToArray();
        var amplitude = new double[1];
        foreach (var taper in Enum.GetValues<Taper>())
        {
            new Periodogram(500, 250, taper, SpectrumScale.Amplitude) { RemovesMean = true, FirstBin = 24 }.Compute(epoch, amplitude);

            Assert.That(amplitude[0], Is.EqualTo(7).Within(1e-9), taper.ToString());
        }
    }

    [Test]
    public void The_transform_is_the_defining_sum_and_allocates_nothing([Values(2, 3, 251, 512, 1000, 4096, 5001)] int length)
    {
        var random = new Random(length);
        var input = Enumerable.Range(0, length).Select(_ => new Complex(random.NextDouble(), random.NextDouble())).ToArray();
        var (plan, output) = (FourierPlan.For(length), input.ToArray());
        plan.Forward([.. input]);

        var before = GC.GetAllocatedBytesForCurrentThread();
        plan.Forward(output);

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
        for (var k = 0; k < length; k += 1 + (length / 40))
        {
            var terms = input.Select((value, i) => value * Complex.FromPolarCoordinates(1, -2 * Math.PI * (i * k % length) / length));
            Assert.That((output[k] - terms.Aggregate(Complex.Add)).Magnitude, Is.LessThan(1e-9));
        }
    }

    [Test]
    public void Bands_that_meet_add_up_to_the_mean_square() =>
        Gen.Select(Gen.Int[2, 40].SelectMany(half => Gen.Double[-100, 100].Array[(2 * half) + 1]), Gen.Double[1, 49]).Check(sample =>
        {
            var (epoch, edge) = sample;
            var density = new double[(epoch.Length / 2) + 1];
            var hertz = density.Select((_, bin) => bin * 100.0 / epoch.Length).ToList();
            new Periodogram(epoch.Length, 100, Taper.None, SpectrumScale.Density).Compute(epoch, density);

            var sum = Power(hertz, density, 0, edge) + Power(hertz, density, edge, 50);

            Assert.That(sum, Is.EqualTo(epoch.Average(value => value * value)).Within(1e-8));
        });

    [Test]
    public void With_its_edges_on_bins_a_band_follows_the_trapezoid_rule() =>
        Assert.That(Power([1, 1.5, 2, 2.5, 3], [100, 2, 4, 8, 100], 1.5, 2.5), Is.EqualTo((0.5 * 3) + (0.5 * 6)));

    private static double Power(List<double> hertz, double[] density, double low, double high)
    {
        var power = new double[1];
        FrequencyBand.Within(hertz, low, high)!.Integrate(density, power);
        return power[0];
    }
}
