using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>What to score in a window.</summary>
public enum MeasureKind
{
    /// <summary>The mean.</summary>
    MeanAmplitude,

    /// <summary>The height of the peak.</summary>
    PeakAmplitude,

    /// <summary>Its time.</summary>
    PeakLatency,

    /// <summary>The time that halves the area.</summary>
    AreaLatency,
}

/// <summary>Which way a component points.</summary>
public enum Polarity
{
    /// <summary>Up.</summary>
    Positive,

    /// <summary>Down.</summary>
    Negative,
}

/// <summary>Reduces a window of one waveform to a score, in the wave's unit or in seconds.</summary>
/// <param name="Kind">Which score.</param>
/// <param name="Polarity">Which way a peak points, and on which side of zero an area lies.</param>
/// <param name="Start">The time of the window's first sample.</param>
/// <param name="Rate">Samples per second.</param>
public sealed record WaveMeasure(MeasureKind Kind, Polarity Polarity, double Start, double Rate)
{
    /// <summary>Whether a peak must be beyond both its neighbours in the window, and so cannot be the flank of another wave.</summary>
    public bool LocalPeak { get; init; }

    /// <summary>Puts in <paramref name="wave"/> the mean of some channels of a time-major matrix, from one of its rows on.</summary>
    public static void Gather(ReadOnlySpan<double> matrix, int width, int firstRow, ReadOnlySpan<int> channels, Span<double> wave)
    {
        for (var row = 0; row < wave.Length; row++)
        {
            double sum = 0;
            foreach (var channel in channels)
                sum += matrix[((firstRow + row) * width) + channel];
            wave[row] = sum / channels.Length;
        }
    }

    /// <summary>
    /// Whether a gathered wave is only rounding error, as behind an average reference; null if its channels are zero too.
    /// </summary>
    public static bool? Cancels(ReadOnlySpan<double> matrix, int width, int firstRow, ReadOnlySpan<int> channels, ReadOnlySpan<double> wave)
    {
        double size = 0;
        foreach (var channel in channels)
            size = Math.Max(size, Math.Abs(matrix[((firstRow + (wave.Length / 2)) * width) + channel]));

        // Files of single precision keep seven digits.
        return size == 0 ? null : Math.Abs(TensorPrimitives.MaxMagnitude(wave)) < 1e-6 * size;
    }

    /// <summary>The score; NaN for a wave without the area or the local peak that it takes.</summary>
    public double Of(ReadOnlySpan<double> wave) => Kind switch
    {
        MeasureKind.MeanAmplitude => TensorPrimitives.Average(wave),
        MeasureKind.PeakAmplitude => PeakOf(wave) is { } peak ? wave[peak] : double.NaN,
        MeasureKind.PeakLatency => (Start + (PeakOf(wave) / Rate)) ?? double.NaN,
        _ => Start + (HalfAreaOf(wave) / Rate),
    };

    /// <summary>Whether the score is that of a peak on the window's first or last sample.</summary>
    public bool IsOnEdge(ReadOnlySpan<double> wave) =>
        Kind is MeasureKind.PeakAmplitude or MeasureKind.PeakLatency && PeakOf(wave) is { } peak && (peak == 0 || peak == wave.Length - 1);

    private int? PeakOf(ReadOnlySpan<double> wave)
    {
        if (!LocalPeak)
            return Polarity == Polarity.Positive ? TensorPrimitives.IndexOfMax(wave) : TensorPrimitives.IndexOfMin(wave);

        var (sign, best, peak) = (Polarity == Polarity.Positive ? 1 : -1, double.NegativeInfinity, (int?)null);
        for (var i = 1; i < wave.Length - 1; i++)
        {
            if (sign * wave[i] is var height && height > best && height > sign * wave[i - 1] && height > sign * wave[i + 1])
                (best, peak) = (height, i);
        }

        return peak;
    }

    // Interpolated between samples, or a precise latency would have an SME of exactly 0.
    private double HalfAreaOf(ReadOnlySpan<double> wave)
    {
        double total = 0;
        for (var i = 1; i < wave.Length; i++)
            total += Trapezoid(wave[i - 1], wave[i]);

        var left = total / 2;
        for (var i = 1; i < wave.Length && total > 0; i++)
        {
            var area = Trapezoid(wave[i - 1], wave[i]);
            if (area >= left)
                return i - 1 + (left / area);
            left -= area;
        }

        return double.NaN;
    }

    private double Trapezoid(double from, double to) =>
        Polarity == Polarity.Positive ? (Math.Max(from, 0) + Math.Max(to, 0)) / 2 : -(Math.Min(from, 0) + Math.Min(to, 0)) / 2;
}
