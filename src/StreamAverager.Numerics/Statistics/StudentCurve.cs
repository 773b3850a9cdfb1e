using MathNet.Numerics.Interpolation;

namespace StreamAverager.Numerics;

/// <summary>Critical values of t for one confidence and any degrees of freedom from 1, quick enough to ask at every point.</summary>
/// <remarks>The logarithm of t is smooth in 1/freedom, so a spline through exact values, crowded at its ends, serves.</remarks>
internal sealed class StudentCurve
{
    private const int Intervals = 256;

    private readonly CubicSpline _logT;

    public StudentCurve(double confidence)
    {
        double[] inverses = [.. Enumerable.Range(0, Intervals + 1).Select(i => (1 - double.CosPi((double)i / Intervals)) / 2)];
        var logs = Array.ConvertAll(inverses, inverse => Math.Log(Student.CriticalValue(confidence, 1 / inverse)));
        _logT = CubicSpline.InterpolateNaturalSorted(inverses, logs);
    }

    public double At(double freedom) => Math.Exp(_logT.Interpolate(1 / freedom));
}
