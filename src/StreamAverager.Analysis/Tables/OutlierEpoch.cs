namespace StreamAverager.Analysis;

/// <summary>An epoch that has outliers.</summary>
public sealed class OutlierEpoch
{
    internal OutlierEpoch(IReadOnlyList<string> keys, int count) => (Keys, Count) = (keys, count);

    /// <summary>Its label in each of <see cref="TableOutliers.KeyColumns"/>.</summary>
    public IReadOnlyList<string> Keys { get; }

    /// <summary>How many of its time points are flagged.</summary>
    public int Count { get; }
}
