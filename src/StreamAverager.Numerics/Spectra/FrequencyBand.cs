using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>
/// Integrates a power density between two frequencies. A bin reaches halfway to its neighbours and counts by the part of it that is in
/// the band, so bands that meet add up exactly. With both edges on bins, this is the trapezoid rule.
/// </summary>
public sealed class FrequencyBand
{
    // In bins. It absorbs the rounding of the frequencies.
    private const double Slack = 1e-6;

    private readonly int _first;
    private readonly double[] _hertz;

    private FrequencyBand(int first, double[] hertz) => (_first, _hertz) = (first, hertz);

    /// <summary>Null if the band reaches outside the evenly spaced <paramref name="frequencies"/>, or there is only one.</summary>
    public static FrequencyBand? Within(IReadOnlyList<double> frequencies, double low, double high)
    {
        var width = (frequencies[^1] - frequencies[0]) / (frequencies.Count - 1);

        // Bin k lies from k to k + 1 here. The bin at 0 Hz has no negative twin, so a band from 0 takes all of it.
        var from = low == 0 && frequencies[0] == 0 ? 0 : ((low - frequencies[0]) / width) + 0.5;
        var to = ((high - frequencies[0]) / width) + 0.5;
        if (!(width > 0 && from >= -Slack && to <= frequencies.Count + Slack))
            return null;

        var (first, end) = ((int)from, Math.Min((int)Math.Ceiling(to), frequencies.Count));
        return new(first, [.. Enumerable.Range(first, end - first).Select(k => width * (Math.Min(to, k + 1) - Math.Max(from, k)))]);
    }

    /// <param name="density">One row per bin.</param>
    /// <param name="power">One value per channel.</param>
    public void Integrate(ReadOnlySpan<double> density, Span<double> power)
    {
        power.Clear();
        for (var i = 0; i < _hertz.Length; i++)
            TensorPrimitives.MultiplyAdd(density.Slice((_first + i) * power.Length, power.Length), _hertz[i], power, power);
    }
}
