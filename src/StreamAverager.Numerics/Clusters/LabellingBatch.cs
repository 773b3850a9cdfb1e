using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>Finds the clusters under some labellings, in one pass over the values. Not thread-safe.</summary>
internal sealed class LabellingBatch
{
    public const int Size = 64;

    private readonly Relabelling _labels;
    private readonly double _limit;
    private readonly ClusterFinder[] _finders;
    private readonly Lanes _estimates = Tile.Allocate(2);

    /// <param name="labels">The values and their labels.</param>
    /// <param name="neighbours">For each channel, the channels next to it.</param>
    public LabellingBatch(Relabelling labels, int[][] neighbours)
    {
        (_labels, _limit) = (labels, Student.CriticalValue(0.95, labels.Freedom));
        var pairs = labels.Values.Pairs(neighbours);
        _finders = [.. Enumerable.Range(0, Size).Select(_ => new ClusterFinder(labels.Values, pairs))];
    }

    /// <param name="labellings">Up to <see cref="Size"/> choices of subjects.</param>
    /// <param name="largest">Takes the largest absolute mass under each.</param>
    /// <param name="found">Takes every cluster, if they are wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<int[]> labellings, Span<double> largest, List<(double Mass, int[] Points)>? found = null)
    {
        ref Tile effect = ref Tile.In(_estimates)[0], variance = ref Tile.In(_estimates)[1];
        for (var tile = 0; tile < _labels.Values.Count; tile++)
        {
            for (var i = 0; i < labellings.Length; i++)
            {
                _labels.Estimate(tile, labellings[i], ref effect, ref variance);
                var (beyond, negative) = Compare(effect, variance);
                _finders[i].Add(tile, beyond & ~negative, beyond & negative, effect, variance);
            }
        }

        for (var i = 0; i < labellings.Length; i++)
            largest[i] = _finders[i].Finish(found);
    }

    /// <summary>A bit for each point. Squares are compared, which spares nineteen points in twenty their root and division.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (ulong Beyond, ulong Negative) Compare(in Tile effect, in Tile variance)
    {
        var (beyond, negative, squared) = (0UL, 0UL, Vector256.Create(_limit * _limit));
        for (var i = Tile.Vectors - 1; i >= 0; i--)
        {
            beyond = (beyond << 4) | Vector256.GreaterThan(effect[i] * effect[i], variance[i] * squared).ExtractMostSignificantBits();
            negative = (negative << 4) | effect[i].ExtractMostSignificantBits();
        }

        return (beyond, negative);
    }
}
