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
    public void SetStudent(Averager average, double confidence) =>
        Set(average, average.Count < 2 ? double.NaN : Student.CriticalValue(confidence, average.Freedom));

    /// <summary>
    /// Computes a band that holds at all n together, so that it may be watched after every input. Its limits are infinite for the first
    /// few inputs, and below two everything is NaN.
    /// </summary>
    /// <remarks>
    /// With α = 1 − confidence, c = 10, v = Σ(x − mean)²/n and q = (α²c/(n + c))^(1/n), the half-width is
    /// sqrt(v(n + c)(1 − q)/(q(n + c) − c)). Here v is n − 1 times the squared standard error.
    /// </remarks>
    /// <param name="average">A cumulative averager that keeps its spread.</param>
    /// <param name="confidence">The chance that the band at a point never misses, such as 0.95.</param>
    public void SetAnytime(Averager average, double confidence)
    {
        const double c = 10;
        var (n, alpha) = ((double)average.Count, 1 - confidence);
        var q = Math.Pow(alpha * alpha * c / (n + c), 1 / n);
        var denominator = (q * (n + c)) - c;
        Set(average, Math.Sqrt((n - 1) * (n + c) * (1 - q) / denominator));
        if (n >= 2 && denominator <= 0)
        {
            _low.Values.Fill(double.NegativeInfinity);
            _up.Values.Fill(double.PositiveInfinity);
        }
    }

    /// <summary>Takes the limits from bootstrap replicates. The error stays the analytic one.</summary>
    public void SetBootstrap(Averager average, OnlineBootstrap bootstrap, double confidence)
    {
        Set(average, double.NaN);
        Span<double> low = _low.Values, up = _up.Values;
        for (var point = 0; point < length && average.Count >= 2; point++)
            (low[point], up[point]) = bootstrap.LimitsAt(point, confidence);
    }

    /// <summary>Makes the error and the limits NaN where they would mean nothing.</summary>
    public void Withhold(Range points)
    {
        _error.Values[points].Fill(double.NaN);
        _low.Values[points].Fill(double.NaN);
        _up.Values[points].Fill(double.NaN);
    }

    private void Set(Averager average, double errorsWide)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(average.Spread.Length, length);

        double n = average.Count;
        Vector<double> scale = new(n < 2 ? double.NaN : 1 / (n * (n - 1))), width = new(errorsWide);
        Span<Vector<double>> mean = average.MeanLanes.Vectors, spread = average.SpreadLanes!.Vectors;
        Span<Vector<double>> errors = _error.Vectors, low = _low.Vectors, up = _up.Vectors;
        for (var i = 0; i < errors.Length; i++)
        {
            var (centre, error) = (mean[i], Vector.SquareRoot(spread[i] * scale));
            errors[i] = error;
            low[i] = centre - (error * width);
            up[i] = centre + (error * width);
        }
    }
}
