using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>The standard error and confidence limits at each point of a mean. Not thread-safe.</summary>
/// <param name="length">Points in the mean.</param>
public sealed class ConfidenceBand(int length)
{
    private readonly Lanes _error = new(length);
    private readonly Lanes _low = new(length);
    private readonly Lanes _up = new(length);

    /// <summary>The standard error of the mean.</summary>
    public ReadOnlySpan<double> Error => _error.Values;

    /// <summary>The lower limit.</summary>
    public ReadOnlySpan<double> Low => _low.Values;

    /// <summary>The upper limit.</summary>
    public ReadOnlySpan<double> Up => _up.Values;

    /// <summary>Computes Student's interval at n − 1 degrees of freedom. Below two inputs everything is NaN.</summary>
    /// <remarks>
    /// This is the jackknife interval too. Leaving out x moves a mean by (mean − x)/(n − 1), so the jackknife variance,
    /// (n − 1)/n times the sum of those squared, is Σ(x − mean)²/(n(n − 1)).
    /// </remarks>
    /// <param name="average">An averager that keeps its spread.</param>
    /// <param name="confidence">The coverage wanted, such as 0.95.</param>
    public void SetStudent(Averager average, double confidence)
    {
        ReadOnlySpan<double> mean = average.Mean, spread = average.Spread;
        ArgumentOutOfRangeException.ThrowIfNotEqual(spread.Length, length);

        double n = average.Count;
        var (scale, t) = n < 2 ? (double.NaN, double.NaN) : (1 / (n * (n - 1)), Student.CriticalValue(confidence, n - 1));
        Span<Vector<double>> errors = _error.Vectors, low = _low.Vectors, up = _up.Vectors;
        for (var i = 0; i < errors.Length; i++)
        {
            var centre = Lanes.Load(mean, i);
            var error = Vector.SquareRoot(Lanes.Load(spread, i) * scale);
            errors[i] = error;
            low[i] = centre - (error * t);
            up[i] = centre + (error * t);
        }
    }
}
