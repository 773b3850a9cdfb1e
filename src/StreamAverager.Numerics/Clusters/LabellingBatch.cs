using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>Finds the points whose t is beyond a limit under some labellings, in one pass over the values. Not thread-safe.</summary>
internal sealed class LabellingBatch(Relabelling labels, double limit)
{
    public const int Size = 32;

    private readonly Lanes _effects = new(Tiles.Points), _variances = new(Tiles.Points);
    private readonly List<(int Point, double T)>[] _beyond = [.. Enumerable.Range(0, Size).Select(_ => new List<(int, double)>())];

    /// <summary>What <see cref="Evaluate"/> found under one of its labellings, in the order of the points.</summary>
    public ReadOnlySpan<(int Point, double T)> this[int index] => CollectionsMarshal.AsSpan(_beyond[index]);

    /// <summary>Takes up to <see cref="Size"/> choices of subjects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<int[]> labellings)
    {
        Span<Vector256<double>> effect = Tiles.VectorsOf(_effects), variance = Tiles.VectorsOf(_variances);
        Span<double> effects = _effects.Values, variances = _variances.Values;
        Array.ForEach(_beyond, points => points.Clear());
        for (var tile = 0; tile < labels.Values.Count; tile++)
        {
            for (var i = 0; i < labellings.Length; i++)
            {
                labels.Estimate(tile, labellings[i], effect, variance);
                for (var left = Beyond(effect, variance); left != 0; left &= left - 1)
                {
                    var at = BitOperations.TrailingZeroCount(left);
                    _beyond[i].Add(((tile * Tiles.Points) + at, effects[at] / Math.Sqrt(variances[at])));
                }
            }
        }
    }

    /// <summary>A bit for each point. Squares are compared, which spares nineteen points in twenty their root and division.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint Beyond(ReadOnlySpan<Vector256<double>> effect, ReadOnlySpan<Vector256<double>> variance)
    {
        var (bits, squared) = (0U, Vector256.Create(limit * limit));
        for (var i = 0; i < Tiles.Vectors; i++)
            bits |= Vector256.GreaterThan(effect[i] * effect[i], variance[i] * squared).ExtractMostSignificantBits() << (4 * i);
        return bits;
    }
}
