namespace StreamAverager.Numerics;

/// <summary>How the limits of ordinary values are found.</summary>
public enum OutlierMethod
{
    /// <summary>Tukey's hinges, each moved outwards by a multiple of the distance between them.</summary>
    Iqr,

    /// <summary>Two quantiles.</summary>
    Percentile,

    /// <summary>The median, plus and minus a multiple of the median absolute deviation (MAD).</summary>
    Hampel,
}

/// <summary>A robust rule for outliers, with diegr's definitions and defaults.</summary>
/// <param name="Method">Which rule.</param>
/// <param name="KIqr">The multiple for <see cref="OutlierMethod.Iqr"/>.</param>
/// <param name="KMad">The multiple for <see cref="OutlierMethod.Hampel"/>. The MAD is not scaled, so 3 is about 2 SD.</param>
/// <param name="P">The upper quantile for <see cref="OutlierMethod.Percentile"/>. The lower is 1 − P.</param>
public sealed record OutlierRule(OutlierMethod Method = OutlierMethod.Iqr, double KIqr = 1.5, double KMad = 3, double P = 0.975)
{
    /// <summary>The limits for one or more finite values in rising order.</summary>
    public Fences FencesOf(ReadOnlySpan<double> sorted)
    {
        if (Method == OutlierMethod.Percentile)
            return new(Quantile.OfSorted(sorted, 1 - P), Quantile.OfSorted(sorted, P));

        if (Method == OutlierMethod.Hampel)
        {
            var median = Quantile.MedianOfSorted(sorted);
            return Widen(median, median, KMad * MedianDeviation(sorted, median));
        }

        var half = (sorted.Length + 1) / 2;
        var (lower, upper) = (Quantile.MedianOfSorted(sorted[..half]), Quantile.MedianOfSorted(sorted[^half..]));
        return Widen(lower, upper, KIqr * (upper - lower));

        static Fences Widen(double low, double up, double by) => new(low - by, up + by);
    }

    // The deviations rise on both sides of the median, so walking outwards meets them in order.
    private static double MedianDeviation(ReadOnlySpan<double> sorted, double median)
    {
        var (left, right) = ((sorted.Length / 2) - 1, sorted.Length / 2);
        double previous = 0, latest = 0;
        for (var taken = 0; taken <= sorted.Length / 2; taken++)
        {
            var goesLeft = right == sorted.Length || (left >= 0 && median - sorted[left] < sorted[right] - median);
            (previous, latest) = (latest, goesLeft ? median - sorted[left--] : sorted[right++] - median);
        }

        return int.IsOddInteger(sorted.Length) ? latest : (previous + latest) / 2;
    }
}

/// <summary>The limits of ordinary values. A value on a limit is ordinary.</summary>
public readonly record struct Fences(double Low, double Up)
{
    /// <summary>Whether a value is an outlier.</summary>
    public bool Exclude(double value) => value < Low || value > Up;
}
