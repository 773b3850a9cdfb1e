using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>The mean amplitude in a window of a time-major epoch, and its standardized measurement error (SME).</summary>
public static class MeanAmplitude
{
    /// <summary>Puts each channel's mean over <paramref name="rows"/> in <paramref name="means"/>, one per channel.</summary>
    public static void Of(ReadOnlySpan<double> epoch, Range rows, Span<double> means)
    {
        var channels = means.Length;
        var (first, count) = rows.GetOffsetAndLength(epoch.Length / channels);
        means.Clear();
        for (var row = first; row < first + count; row++)
            TensorPrimitives.Add(means, epoch.Slice(row * channels, channels), means);
        TensorPrimitives.Divide(means, count, means);
    }

    /// <summary>The analytic SME: the standard deviation of n epochs' mean amplitudes over the root of n. NaN below two.</summary>
    /// <param name="spread">The sum of their squared deviations from their mean, as in <see cref="Averager.Spread"/>.</param>
    /// <param name="epochs">How many there are.</param>
    public static double Sme(double spread, long epochs) => epochs < 2 ? double.NaN : Math.Sqrt(spread / epochs / (epochs - 1));
}
