namespace StreamAverager.Numerics;

/// <summary>Welch's interval for the difference of two independent means, whose variances need not be equal.</summary>
public sealed class Welch(double confidence)
{
    private readonly StudentCurve _t = new(confidence);

    /// <summary>The standard error of the difference and the interval's half-width; NaN unless both means have two inputs.</summary>
    public (double Error, double HalfWidth) Of(double firstError, long firstCount, double secondError, long secondCount)
    {
        var (first, second) = (firstError * firstError, secondError * secondError);
        var variance = firstCount < 2 || secondCount < 2 ? double.NaN : first + second;
        if (!(variance > 0))
            return (variance, variance);

        var error = Math.Sqrt(variance);
        return (error, error * _t.At(Freedom(firstError, firstCount, secondError, secondCount)));
    }

    /// <summary>Satterthwaite's degrees of freedom of the difference.</summary>
    public static double Freedom(double firstError, long firstCount, double secondError, long secondCount)
    {
        var share = firstError * firstError / ((firstError * firstError) + (secondError * secondError));
        return 1 / ((share * share / (firstCount - 1)) + ((1 - share) * (1 - share) / (secondCount - 1)));
    }
}
