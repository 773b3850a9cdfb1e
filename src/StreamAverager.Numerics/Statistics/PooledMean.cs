namespace StreamAverager.Numerics;

/// <summary>The mean and standard error that all the epochs of several plain averages would give together. Not thread-safe.</summary>
public sealed class PooledMean(int length)
{
    private readonly double[] _mean = new double[length], _spread = new double[length];

    /// <summary>The epochs so far.</summary>
    public long Count { get; private set; }

    /// <summary>Their mean.</summary>
    public double[] Mean => [.. _mean];

    /// <summary>Its standard error; NaN below two epochs, and where an average of several came without one.</summary>
    public double[] Error => Array.ConvertAll(_spread, spread => MeanAmplitude.Sme(spread, Count));

    /// <summary>Takes the average of one or more epochs, with its standard error or with none.</summary>
    public void Add(ReadOnlySpan<double> mean, ReadOnlySpan<double> error, long count)
    {
        var (before, share) = (Count, (double)count / (Count + count));
        Count += count;
        for (var i = 0; i < length; i++)
        {
            var within = count == 1 ? 0 : error.IsEmpty ? double.NaN : error[i] * error[i] * count * (count - 1);
            var apart = mean[i] - _mean[i];
            _spread[i] += within + (apart * apart * before * share);
            _mean[i] += apart * share;
        }
    }
}
