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
    /// <summary>The score; NaN for the area latency of a wave with no area.</summary>
    internal double Of(ReadOnlySpan<double> wave) => Kind switch
    {
        MeasureKind.MeanAmplitude => TensorPrimitives.Average(wave),
        MeasureKind.PeakAmplitude => wave[PeakOf(wave)],
        MeasureKind.PeakLatency => Start + (PeakOf(wave) / Rate),
        _ => Start + (HalfAreaOf(wave) / Rate),
    };

    private int PeakOf(ReadOnlySpan<double> wave) =>
        Polarity == Polarity.Positive ? TensorPrimitives.IndexOfMax(wave) : TensorPrimitives.IndexOfMin(wave);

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
