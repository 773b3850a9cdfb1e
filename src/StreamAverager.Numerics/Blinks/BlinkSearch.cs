using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>Finds the independent components that are blinks, by FastICA with the log cosh contrast, one component at a time.</summary>
/// <remarks>
/// Each search starts from a channel near the eyes and not at random, so the same waves give the same components. The brain's own
/// components are never worked out, since they stay in the signal whatever they are.
/// </remarks>
public static class BlinkSearch
{
    // A minute of EEG cannot pin down more, and blinks are always among the strongest.
    private const int MostDimensions = 32;
    private const int MostComponents = 2, MostIterations = 200;
    private const double Tolerance = 1e-10, LeastVariance = 1e-8;

    // What makes a blink: it is much of an eye channel, large and far above its own background, frontal, and slow.
    private const double LeastCorrelation = 0.5, LeastMicrovolts = 40, LeastOverBackground = 8, LeastOverScalp = 2, LeastSmoothness = 0.6;
    private const double SmoothSeconds = 0.025;

    /// <param name="waves">Each channel in microvolts, filtered from 1 to 30 Hz, with mean 0.</param>
    /// <param name="nearEyes">The indices of those in which blinks are largest.</param>
    /// <param name="rate">Samples per second.</param>
    public static List<BlinkComponent> In(double[][] waves, IReadOnlyList<int> nearEyes, double rate)
    {
        var principal = new PrincipalComponents(waves);
        var white = principal.Scores(Math.Min(principal.CountFor(1 - LeastVariance), MostDimensions));
        Array.ForEach(white, wave => Waves.ScaleToUnitRms(wave));

        var (found, taken) = (new List<BlinkComponent>(), new List<double[]>());
        foreach (var start in nearEyes.OrderByDescending(channel =>
            Math.Abs(TensorPrimitives.MaxMagnitude<double>(waves[channel]))).Take(8))
        {
            if (found.Count == MostComponents || Converge(white, Covariances(white, waves[start]), taken) is not { } direction)
                continue;
            taken.Add(direction);
            if (AsBlink(Waves.Mix(white, [direction])[0], waves, nearEyes, rate) is { } blink)
                found.Add(blink);
        }

        return found;
    }

    private static double[] Covariances(double[][] waves, double[] other) =>
        Array.ConvertAll(waves, wave => TensorPrimitives.Dot<double>(wave, other) / wave.Length);

    /// <summary>Hyvärinen's fixed-point iteration, at right angles to the directions taken. Null if it does not settle.</summary>
    private static double[]? Converge(double[][] white, double[] direction, List<double[]> taken)
    {
        var before = new double[direction.Length];
        for (var iteration = 0; iteration < MostIterations && taken.Count < white.Length; iteration++)
        {
            foreach (var other in taken)
                TensorPrimitives.MultiplyAdd<double>(other, -TensorPrimitives.Dot<double>(other, direction), direction, direction);
            TensorPrimitives.Divide(direction, TensorPrimitives.Norm<double>(direction), direction);
            if (1 - Math.Abs(TensorPrimitives.Dot<double>(direction, before)) < Tolerance)
                return direction;

            var squashed = Waves.Mix(white, [direction])[0];
            TensorPrimitives.Tanh<double>(squashed, squashed);
            (before, direction) = (direction, Covariances(white, squashed));
            var slope = 1 - (TensorPrimitives.SumOfSquares<double>(squashed) / squashed.Length);
            TensorPrimitives.MultiplyAdd<double>(before, -slope, direction, direction);
        }

        return null;
    }

    private static BlinkComponent? AsBlink(double[] source, double[][] waves, IReadOnlyList<int> nearEyes, double rate)
    {
        var pattern = Covariances(waves, source);
        var sizes = Array.ConvertAll(pattern, Math.Abs);
        var strongest = TensorPrimitives.IndexOfMax<double>(sizes);
        var correlation = sizes[strongest] * Math.Sqrt(source.Length) / TensorPrimitives.Norm<double>(waves[strongest]);
        double[] heights = [.. source.Select(Math.Abs).Order()];
        double[] elsewhere = [.. sizes.Where((_, channel) => !nearEyes.Contains(channel)).DefaultIfEmpty().Order()];
        var lag = Math.Max(Samples.In(SmoothSeconds, rate), 1);

        var isBlink = nearEyes.Contains(strongest)
            && correlation >= LeastCorrelation
            && heights[^1] * sizes[strongest] >= LeastMicrovolts
            && heights[^1] >= LeastOverBackground * Quantile.MedianOfSorted(heights)
            && sizes[strongest] >= LeastOverScalp * Quantile.MedianOfSorted(elsewhere)
            && TensorPrimitives.Dot<double>(source.AsSpan(lag..), source.AsSpan(..^lag)) >= LeastSmoothness * source.Length;
        return isBlink ? new(pattern, strongest, correlation, heights[^1] * sizes[strongest]) : null;
    }
}

/// <summary>An independent component that is blinks.</summary>
/// <param name="Pattern">What one RMS of it adds to each channel.</param>
/// <param name="Strongest">The channel in which it is largest.</param>
/// <param name="Correlation">Its correlation with that channel.</param>
/// <param name="Peak">Its largest value there.</param>
public sealed record BlinkComponent(double[] Pattern, int Strongest, double Correlation, double Peak);
