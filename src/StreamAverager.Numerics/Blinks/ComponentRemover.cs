using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace StreamAverager.Numerics;

/// <summary>Takes components out of samples, from whichever channels are fit to use at the time. Not thread-safe.</summary>
/// <remarks>
/// ICA's unmixing weights for the patterns A are C⁻¹A (AᵀC⁻¹A)⁻¹, where C is the covariance. In that form they can be worked out again
/// without a channel that has died, which would otherwise spread to all the others.
/// </remarks>
/// <param name="covariance">The lower triangle, of the data in which the components were found.</param>
/// <param name="patterns">What each component adds to each channel.</param>
/// <param name="levels">Each channel's offset, which is no part of a component.</param>
public sealed class ComponentRemover(double[][] covariance, double[][] patterns, double[] levels)
{
    // Makes a covariance of reduced rank, as after an average reference, fit to invert.
    private const double Loading = 1e-7;

    private readonly double[] _centred = new double[levels.Length];
    private bool[] _used = [];
    private (double[] Weights, double[] Pattern)[] _components = [];

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public static ComponentRemover Read(BinaryReader reader)
    {
        var (channels, count) = (reader.ReadInt32(), reader.ReadInt32());
        return new([.. Enumerable.Range(1, channels).Select(Row)], [.. Enumerable.Repeat(channels, count).Select(Row)], Row(channels));

        double[] Row(int length) => [.. Enumerable.Range(0, length).Select(_ => reader.ReadDouble())];
    }

    /// <summary>Writes its state.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write(levels.Length);
        writer.Write(patterns.Length);
        foreach (var value in covariance.Concat(patterns).Append(levels).SelectMany(row => row))
            writer.Write(value);
    }

    /// <summary>Cleans one sample in place. The channels that are not <paramref name="usable"/> stay as they are.</summary>
    public void Apply(Span<double> sample, ReadOnlySpan<bool> usable)
    {
        if (!usable.SequenceEqual(_used))
            Unmix(_used = [.. usable]);
        for (var i = 0; i < _centred.Length; i++)
            _centred[i] = usable[i] ? sample[i] - levels[i] : 0;
        foreach (var (weights, pattern) in _components)
            TensorPrimitives.MultiplyAdd(pattern, -TensorPrimitives.Dot<double>(weights, _centred), sample, sample);
    }

    private void Unmix(bool[] usable)
    {
        var n = usable.Length;
        var loading = Loading * covariance.Average(row => row[^1]);
        var kept = CreateMatrix.Dense<double>(n, patterns.Length, (i, k) => usable[i] ? patterns[k][i] : 0);
        var solved = CreateMatrix.Dense<double>(n, n, (i, j) =>
            (usable[i] && usable[j] ? covariance[Math.Max(i, j)][Math.Min(i, j)] : 0) + (i == j ? loading : 0)).Cholesky().Solve(kept);

        // With no channel to see them in there is nothing to remove, and the pseudo-inverse of zeros would be NaN.
        _components = kept.Exists(value => value != 0)
            ? [.. (solved * kept.TransposeThisAndMultiply(solved).PseudoInverse()).ToColumnArrays().Zip(kept.ToColumnArrays())]
            : [];
    }
}
