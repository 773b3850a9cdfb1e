namespace StreamAverager.Numerics;

/// <summary>The mean of several sets' averages, with its error and interval across those sets. Not thread-safe.</summary>
/// <remarks>The error is <see cref="WeightedAverager"/>'s: the usual SEM for equal weights, and NaN for one set.</remarks>
public sealed class GrandMean(int length, bool weighted)
{
    private readonly double[] _mean = new double[length];
    private readonly (double Squares, int Count)[] _smes = new (double, int)[length];
    private readonly WeightedAverager _average = new(AverageMode.Cumulative, length, count: 1);
    private readonly ConfidenceBand _band = new(length);

    /// <summary>The values that are SMEs. They get their root mean square over the sets that have one, and no interval.</summary>
    public Range Smes { get; init; }

    /// <summary>N, the sets that contribute.</summary>
    public int Sets => (int)_average.Count;

    /// <summary>The epochs behind them.</summary>
    public long Epochs { get; private set; }

    /// <summary>The mean of the sets so far.</summary>
    public ReadOnlySpan<double> Mean => _mean;

    /// <summary>Forgets the sets.</summary>
    public void Clear()
    {
        _average.Reset();
        Array.Clear(_smes);
        Epochs = 0;
    }

    /// <summary>Takes one set's average. If sets are weighted, one without epochs does not contribute.</summary>
    public void Add(ReadOnlySpan<double> average, long epochs)
    {
        if (epochs == 0 && weighted)
            return;

        _average.Add(average, weighted ? epochs : 1);
        _average.Mean.CopyTo(_mean);
        Epochs += epochs;
        for (var i = Smes.Start.Value; i < Smes.End.Value; i++)
        {
            if (epochs > 0 && !double.IsNaN(average[i]))
                _smes[i] = (_smes[i].Squares + (average[i] * average[i]), _smes[i].Count + 1);
            _mean[i] = Math.Sqrt(_smes[i].Squares / _smes[i].Count);
        }
    }

    /// <summary>Student's interval, valid until the next call.</summary>
    public ConfidenceBand Band(double confidence)
    {
        _band.SetStudent(_average, confidence);
        _band.Withhold(Smes);
        return _band;
    }
}
