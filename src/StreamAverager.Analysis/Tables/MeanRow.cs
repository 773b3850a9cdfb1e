namespace StreamAverager.Analysis;

/// <summary>One mean. What a group is too small for is NaN.</summary>
public sealed class MeanRow
{
    internal MeanRow(IReadOnlyList<string> keys, int count, double average, double error, double low, double up) =>
        (Keys, Count, Average, Error, Low, Up) = (keys, count, average, error, low, up);

    /// <summary>Its label in each of <see cref="TableMeans.KeyColumns"/>.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>The rows behind it; for the jackknife, the labels of the level.</summary>
    public int Count { get; }

    /// <summary>The mean.</summary>
    public double Average { get; }

    /// <summary>Its standard error.</summary>
    public double Error { get; }

    /// <summary>The lower confidence limit.</summary>
    public double Low { get; }

    /// <summary>The upper confidence limit.</summary>
    public double Up { get; }
}
