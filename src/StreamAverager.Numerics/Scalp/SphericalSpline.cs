using MathNet.Numerics.LinearAlgebra;

namespace StreamAverager.Numerics;

/// <summary>Rebuilds electrodes from the others by the spherical spline of Perrin and others (1989), with MNE-Python's constants.</summary>
/// <remarks>
/// The system of all electrodes is inverted once. By the formula for the inverse of a block matrix, the weights for any few of them
/// then take only a system of that few.
/// </remarks>
public sealed class SphericalSpline
{
    private const int Terms = 50, Stiffness = 4;
    private const double Smoothing = 1e-5;

    private readonly Matrix<double> _inverse;

    /// <summary>Takes every electrode, good or bad.</summary>
    public SphericalSpline(IReadOnlyList<ScalpPoint> sites)
    {
        var n = sites.Count;
        _inverse = CreateMatrix.Dense<double>(n + 1, n + 1, (i, j) =>
            i == n || j == n ? (i == j ? 0 : 1) : Kernel(sites[i].CosineTo(sites[j])) + (i == j ? Smoothing : 0)).Inverse();
    }

    /// <summary>For each bad site, the weight of every site in it. Those of the bad ones are 0.</summary>
    public double[][] WeightsFor(IReadOnlyList<int> bad)
    {
        var among = CreateMatrix.Dense<double>(bad.Count, bad.Count, (i, j) => _inverse[bad[i], bad[j]]);
        var towards = CreateMatrix.Dense<double>(bad.Count, _inverse.RowCount - 1, (i, j) => bad.Contains(j) ? 0 : -_inverse[bad[i], j]);
        return among.Solve(towards).ToRowArrays();
    }

    // A series of Legendre polynomials, by Bonnet's recursion.
    private static double Kernel(double cosine)
    {
        var (sum, before, current) = (0.0, 1.0, cosine);
        for (var n = 1.0; n <= Terms; n++)
        {
            sum += ((2 * n) + 1) * current / Math.Pow(n * (n + 1), Stiffness);
            (before, current) = (current, ((((2 * n) + 1) * cosine * current) - (n * before)) / (n + 1));
        }

        return sum / (4 * Math.PI);
    }
}
