namespace StreamAverager.Numerics;

/// <summary>One second-order section of a filter, with a0 = 1. Frequencies are fractions of the sampling rate.</summary>
public readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    /// <summary>What it makes of a constant input of 1.</summary>
    internal double LevelGain => (B0 + B1 + B2) / (1 + A1 + A2);

    /// <summary>The sections of a Butterworth low-pass.</summary>
    public static IEnumerable<Biquad> LowPass(double cutoff, int order) => Butterworth(cutoff, order, isHighPass: false);

    /// <summary>The sections of a Butterworth high-pass.</summary>
    public static IEnumerable<Biquad> HighPass(double cutoff, int order) => Butterworth(cutoff, order, isHighPass: true);

    /// <summary>The seconds in which the slowest ringing of a Butterworth filter falls to 1/e.</summary>
    public static double TimeConstant(double hertz, int order) => 1 / (Math.Tau * hertz * double.SinPi(0.5 / order));

    /// <summary>A notch whose width at −3 dB is its frequency over <paramref name="quality"/>.</summary>
    public static Biquad Notch(double frequency, double quality)
    {
        var (gain, turn) = (1 / (1 + double.TanPi(frequency / quality)), -2 * double.CosPi(2 * frequency));
        return new(gain, gain * turn, gain, gain * turn, (2 * gain) - 1);
    }

    // The bilinear transform of each pair of analogue poles, warped so that −3 dB falls on the cutoff. An odd order has a lone pole too.
    private static IEnumerable<Biquad> Butterworth(double cutoff, int order, bool isHighPass)
    {
        var (k, sign) = (double.TanPi(cutoff), isHighPass ? -1 : 1);
        if (order % 2 == 1)
        {
            var b = (isHighPass ? 1 : k) / (1 + k);
            yield return new(b, sign * b, 0, (k - 1) / (1 + k), 0);
        }

        for (var pair = (order / 2) - 1; pair >= 0; pair--)
        {
            var damping = 2 * k * double.SinPi((pair + 0.5) / order);
            var a0 = 1 + damping + (k * k);
            var b = (isHighPass ? 1 : k * k) / a0;
            yield return new(b, 2 * sign * b, b, 2 * ((k * k) - 1) / a0, (1 - damping + (k * k)) / a0);
        }
    }
}
