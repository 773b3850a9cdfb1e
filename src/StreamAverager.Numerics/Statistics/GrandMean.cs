namespace StreamAverager.Numerics;

/// <summary>The mean of several sets' averages, with its error and interval across those sets. Not thread-safe.</summary>
/// <remarks>The error is <see cref="WeightedAverager"/>'s: the usual SEM for equal weights, and NaN for one set.</remarks>
public sealed class GrandMean(int length, bool weighted)
{
    private readonly WeightedAverager _average = new(AverageMode.Cumulative, length, count: 1);
    private readonly ConfidenceBand _band = new(length);

    /// <summary>N, the sets that contribute.</summary>
    public int Sets => (int)_average.Count;

    /// <summary>The epochs behind them.</summary>
    public long Epochs { get; private set; }

    /// <summary>The mean of the sets so far.</summary>
    public ReadOnlySpan<double> Mean => _average.Mean;

    /// <summary>Forgets the sets.</summary>
    public void Clear()
    {
        _average.Reset();
        Epochs = 0;
    }

    /// <summary>Takes one set's average. If sets are weighted, one without epochs does not contribute.</summary>
    public void Add(ReadOnlySpan<double> average, long epochs)
    {
        if (epochs > 0 || !weighted)
            _average.Add(average, weighted ? epochs : 1);
        Epochs += epochs;
    }

    /// <summary>Student's interval, valid until the next call.</summary>
    public ConfidenceBand Band(double confidence)
    {
        _band.SetStudent(_average, confidence);
        return _band;
    }
}
