using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>Baseline correction of time-major epochs.</summary>
public static class Baseline
{
    /// <summary>
    /// Subtracts from each channel its mean over <paramref name="rows"/>. Those means are left in <paramref name="levels"/>,
    /// whose length is the number of channels.
    /// </summary>
    public static void Subtract(ReadOnlySpan<double> epoch, Range rows, Span<double> levels, Span<double> corrected)
    {
        var channels = levels.Length;
        MeanAmplitude.Of(epoch, rows, levels);
        for (var start = 0; start < epoch.Length; start += channels)
            TensorPrimitives.Subtract(epoch.Slice(start, channels), levels, corrected.Slice(start, channels));
    }
}
