using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>A Morlet wavelet with a mean of zero, cut off and scaled as in MNE-Python.</summary>
/// <param name="Frequency">In hertz.</param>
/// <param name="Cycles">Its width: the envelope's standard deviation is this over 2π times the frequency.</param>
public readonly record struct Morlet(double Frequency, double Cycles)
{
    private const double Deviations = 5;

    /// <summary>Seconds from its centre to where it is cut off.</summary>
    public double Reach => Deviations * Deviation;

    private double Deviation => Cycles / (Math.Tau * Frequency);

    /// <summary>Its samples on each side of the centre. So many at each end of an epoch depend on what lies beyond.</summary>
    public int ReachIn(double rate) => (int)Math.Min(Math.Ceiling(Reach / (1 / rate)) - 1, 1e9);

    /// <summary>Its samples, whose squared magnitudes add up to 2.</summary>
    internal Complex[] At(double rate)
    {
        var (reach, frequency, deviation) = (ReachIn(rate), Frequency, Deviation);
        var offset = Math.Exp(-Cycles * Cycles / 2);
        Complex[] samples =
        [
            .. from i in Enumerable.Range(-reach, (2 * reach) + 1)
               let time = i / rate
               let envelope = Math.Exp(-time * time / (2 * deviation * deviation))
               select (Complex.FromPolarCoordinates(1, Math.Tau * frequency * time) - offset) * envelope,
        ];
        var scale = Math.Sqrt(2 / samples.Sum(sample => sample.Magnitude * sample.Magnitude));
        return Array.ConvertAll(samples, sample => sample * scale);
    }
}
