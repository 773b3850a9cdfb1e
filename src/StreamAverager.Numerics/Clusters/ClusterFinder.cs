using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>
/// Joins the neighbouring points whose t lies beyond the limit on one side, under one labelling. It works on runs of such points in a
/// channel, which are several times fewer, and finds those that touch from a word of bits at a time. Not thread-safe.
/// </summary>
/// <param name="tiles">The layout of the points.</param>
/// <param name="pairs">The tiles that hold the same times of neighbouring channels.</param>
internal sealed class ClusterFinder(Tiles tiles, (int One, int Other)[] pairs)
{
    private readonly Marks[] _marks = new Marks[tiles.Count];
    private Run[] _runs = new Run[Tile.Points];
    private int _count;

    /// <summary>Takes every tile in turn. The first begins a new labelling.</summary>
    /// <param name="tile">Its number.</param>
    /// <param name="above">A bit for each point whose t is beyond the limit and positive.</param>
    /// <param name="below">The same for negative.</param>
    /// <param name="effect">The numerator of t.</param>
    /// <param name="variance">The square of its denominator.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int tile, ulong above, ulong below, in Tile effect, in Tile variance)
    {
        var before = tile % tiles.PerChannel == 0 ? default : _marks[tile - 1];
        var starts = StartsOf(above, before.Above) | StartsOf(below, before.Below);
        var run = (tile == 0 ? 0 : _count) - 1;
        if (_runs.Length <= run + Tile.Points)
            Array.Resize(ref _runs, 2 * _runs.Length);
        _marks[tile] = new(above, below, starts, run);

        var runs = _runs;
        for (var left = above | below; left != 0; left &= left - 1)
        {
            var at = BitOperations.TrailingZeroCount(left);
            run += (int)(starts >> at) & 1;
            runs[run].Mass += Tile.PointsOf(effect)[at] / Math.Sqrt(Tile.PointsOf(variance)[at]);
        }

        _count = run + 1;
    }

    /// <summary>Ends a labelling, and gives its largest absolute mass.</summary>
    /// <param name="found">Takes every cluster, if they are wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Finish(List<(double Mass, int[] Points)>? found)
    {
        var marks = _marks;
        foreach (var pair in pairs)
        {
            ref readonly Marks one = ref marks[pair.One], other = ref marks[pair.Other];

            // Two runs that touch do so where the later one starts.
            var touching = (one.Above & other.Above) | (one.Below & other.Below);
            for (var left = touching & (one.Starts | other.Starts); left != 0; left &= left - 1)
                Join(RootOf(one.RunAt(left)), RootOf(other.RunAt(left)));
        }

        found?.AddRange(Clusters());
        var largest = 0.0;
        foreach (ref var run in _runs.AsSpan(0, _count))
            (largest, run) = (double.MaxNative(largest, Math.Abs(run.Mass)), default);
        return largest;
    }

    private static ulong StartsOf(ulong bits, ulong before) => bits & ~((bits << 1) | (before >> 63));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RootOf(int run)
    {
        var root = run;
        while (_runs[root].Back > 0)
            root -= _runs[root].Back;
        _runs[run].Back = run - root;
        return root;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Join(int one, int other)
    {
        var (first, second) = (Math.Min(one, other), Math.Max(one, other));
        var mass = _runs[second].Mass;
        _runs[second] = new() { Back = second - first };
        _runs[first].Mass += mass;
    }

    private IEnumerable<(double Mass, int[] Points)> Clusters()
    {
        var members = new List<int>?[_count];
        for (var tile = 0; tile < _marks.Length; tile++)
        {
            for (var left = _marks[tile].Above | _marks[tile].Below; left != 0; left &= left - 1)
                (members[RootOf(_marks[tile].RunAt(left))] ??= []).Add(tiles.IndexOf(tile, BitOperations.TrailingZeroCount(left)));
        }

        for (var run = 0; run < members.Length; run++)
        {
            if (members[run] is { } points)
                yield return (_runs[run].Mass, [.. points]);
        }
    }

    /// <summary>The bits of a tile, and the number of the last run that started before it.</summary>
    private readonly record struct Marks(ulong Above, ulong Below, ulong Starts, int RunBefore)
    {
        /// <summary>The run that holds the lowest of some bits.</summary>
        public int RunAt(ulong bits) => RunBefore + BitOperations.PopCount(Starts & (bits ^ (bits - 1)));
    }

    /// <summary>A cluster's first run holds its mass. Each of the others tells how far back a run of the same cluster is.</summary>
    private record struct Run(double Mass, int Back);
}
