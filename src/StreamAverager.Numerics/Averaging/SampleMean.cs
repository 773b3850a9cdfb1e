namespace StreamAverager.Numerics;

/// <summary>The mean of a sample that is all in memory, as diegr defines it.</summary>
/// <param name="Count">The values, or for the jackknife the clusters.</param>
/// <param name="Average">NaN if there is nothing to average.</param>
/// <param name="Error">The standard error; NaN if the sample is too small for one.</param>
/// <param name="Freedom">The error's degrees of freedom.</param>
public readonly record struct SampleMean(int Count, double Average, double Error, double Freedom)
{
    /// <summary>The weighted mean, where a weight is a frequency: a value with the weight 3 counts as three observations.</summary>
    public static SampleMean OfFrequencies(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double total = 0, sum = 0, spread = 0;
        for (var i = 0; i < values.Length; i++)
            (total, sum) = (total + weights[i], sum + (weights[i] * values[i]));
        var average = sum / total;
        for (var i = 0; i < values.Length; i++)
            spread += weights[i] * (values[i] - average) * (values[i] - average);

        // Shares that add up to 1 may come to a hair more, which would give an enormous error.
        var hasError = values.Length > 1 && total > 1 + 1e-9;
        return new(values.Length, average, hasError ? Math.Sqrt(spread / (total * (total - 1))) : double.NaN, Math.Max(total - 1, 1));
    }

    /// <summary>The jackknife that leaves out one cluster of values at a time.</summary>
    /// <param name="sums">The sum of each cluster. They are overwritten.</param>
    /// <param name="sizes">The number of values in each.</param>
    public static SampleMean OfClusters(Span<double> sums, ReadOnlySpan<int> sizes)
    {
        var n = sums.Length;
        if (n < 2)
            return new(n, double.NaN, double.NaN, 1);

        double sum = 0, size = 0, average = 0, spread = 0;
        for (var i = 0; i < n; i++)
            (sum, size) = (sum + sums[i], size + sizes[i]);
        for (var i = 0; i < n; i++)
            average += sums[i] = (sum - sums[i]) / (size - sizes[i]);
        average /= n;
        foreach (var without in sums)
            spread += (without - average) * (without - average);
        return new(n, average, Math.Sqrt(spread * (n - 1) / n), n - 1);
    }
}
