using MathNet.Numerics.Distributions;

namespace StreamAverager.Numerics;

/// <summary>Student's t distribution.</summary>
public static class Student
{
    /// <summary>The t that a two-sided interval of this confidence reaches to.</summary>
    /// <remarks>MathNet's own inverse allocates and searches from afar on each call, and this runs once per epoch.</remarks>
    public static double CriticalValue(double confidence, double freedom)
    {
        var tail = (1 - confidence) / 2;
        var z = -Normal.InvCDF(0, 1, tail);
        if (freedom > 1000)
            return Expand(z, freedom);

        // The tail is convex and z is too small, so Newton's steps rise steadily to the root.
        var t = z;
        for (var step = double.MaxValue; step > 1e-9 * t; t += step)
            step = (StudentT.CDF(0, 1, freedom, -t) - tail) / StudentT.PDF(0, 1, freedom, t);
        return t;
    }

    /// <summary>The chance of a t at least this far from zero; NaN without a t or without degrees of freedom.</summary>
    public static double TwoSidedP(double t, double freedom) =>
        freedom > 0 && !double.IsNaN(t) ? 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(t)) : double.NaN;

    // Abramowitz and Stegun 26.7.5, good to about 1e-13 from a thousand degrees of freedom.
    private static double Expand(double z, double freedom)
    {
        var s = z * z;
        var first = (s + 1) / 4;
        var second = ((5 * s + 16) * s + 3) / 96;
        var third = (((3 * s + 19) * s + 17) * s - 15) / 384;
        var fourth = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160;
        return z * (1 + (first + (second + (third + fourth / freedom) / freedom) / freedom) / freedom);
    }
}
