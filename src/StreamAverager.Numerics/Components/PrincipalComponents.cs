using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>Covariance PCA of waves that already have mean zero. There may be more waves than points.</summary>
public sealed class PrincipalComponents
{
    // Products square the rounding error's share, so a variance this far below the first is not in the data.
    private const double Negligible = 1e-11;

    private readonly IReadOnlyList<double[]> _waves;
    private readonly SymmetricEigen _eigen;

    /// <summary>Decomposes the waves, which must not change afterwards.</summary>
    public PrincipalComponents(IReadOnlyList<double[]> waves)
    {
        _waves = waves;
        _eigen = new SymmetricEigen(Waves.Gram(IsWide ? Waves.Transpose(waves) : waves));
        Rank = _eigen.Values.Count(value => value > Negligible * _eigen.Values[0]);
    }

    /// <summary>The number of components that the waves hold.</summary>
    public int Rank { get; }

    private bool IsWide => _waves.Count > _waves[0].Length;

    /// <summary>The share of the variance, up to 1, in the leading components.</summary>
    public double ShareOf(int count) => _eigen.Values.Take(count).Sum() / _eigen.Values.Take(Rank).Sum();

    /// <summary>The fewest components that hold at least this share of the variance.</summary>
    public int CountFor(double share) => Enumerable.Range(1, Rank).FirstOrDefault(count => ShareOf(count) >= share, Rank);

    /// <summary>The leading components as waves. Their signs are arbitrary.</summary>
    public double[][] Scores(int count)
    {
        var vectors = _eigen.Vectors(count);
        if (!IsWide)
            return Waves.Mix(_waves, vectors);

        foreach (var (i, vector) in vectors.Index())
            TensorPrimitives.Multiply(vector, Math.Sqrt(_eigen.Values[i]), vector);
        return vectors;
    }
}
