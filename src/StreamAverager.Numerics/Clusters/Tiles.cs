using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>
/// The subjects' values, a channel after the other, each cut into tiles and padded with zeros. All subjects' parts of a tile lie
/// together, so that they stay in the first cache while one labelling after another adds them up.
/// </summary>
internal sealed class Tiles
{
    private readonly Lanes _values, _totals;
    private readonly int _channels;

    /// <param name="subjects">A time-major matrix for each.</param>
    /// <param name="channels">Its columns.</param>
    public Tiles(IReadOnlyList<double[]> subjects, int channels)
    {
        (Subjects, _channels, PerChannel) = (subjects.Count, channels, ((subjects[0].Length / channels) + Tile.Points - 1) / Tile.Points);
        (_values, _totals) = (Tile.Allocate(Count * Subjects), Tile.Allocate(2 * Count));
        for (var subject = 0; subject < Subjects; subject++)
            Cut(subject, subjects[subject]);

        int[] all = [.. Enumerable.Range(0, Subjects)];
        for (var tile = 0; tile < Count; tile++)
            Sum(tile, all, ref Totals(tile)[0], ref Totals(tile)[1]);
    }

    public int Subjects { get; }

    public int PerChannel { get; }

    public int Count => _channels * PerChannel;

    /// <summary>Where a point of a tile is in the time-major matrix.</summary>
    public int IndexOf(int tile, int point) => (((tile % PerChannel * Tile.Points) + point) * _channels) + (tile / PerChannel);

    /// <summary>The tiles that hold the same times of neighbouring channels, each pair once.</summary>
    public (int One, int Other)[] Pairs(int[][] neighbours)
    {
        List<(int, int)> pairs = [];
        for (var tile = 0; tile < Count; tile++)
        {
            foreach (var other in Array.FindAll(neighbours[tile / PerChannel], other => other < tile / PerChannel))
                pairs.Add((tile, (other * PerChannel) + (tile % PerChannel)));
        }

        return [.. pairs];
    }

    /// <summary>A tile's sums over all subjects, and then those of the squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Tile> Totals(int tile) => Tile.In(_totals).Slice(2 * tile, 2);

    /// <summary>A tile's sums over some subjects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(int tile, ReadOnlySpan<int> chosen, ref Tile sums)
    {
        // As many at a time as stay in registers.
        for (var at = 0; at < Tile.Vectors; at += 8)
        {
            var values = MemoryMarshal.Cast<Tile, Vector256<double>>(Parts(tile))[at..];
            Vector256<double> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            foreach (var subject in chosen)
            {
                var own = values.Slice(subject * Tile.Vectors, 8);
                (a, b, c, d) = (a + own[0], b + own[1], c + own[2], d + own[3]);
                (e, f, g, h) = (e + own[4], f + own[5], g + own[6], h + own[7]);
            }

            var part = ((Span<Vector256<double>>)sums).Slice(at, 8);
            (part[0], part[1], part[2], part[3], part[4], part[5], part[6], part[7]) = (a, b, c, d, e, f, g, h);
        }
    }

    /// <summary>The same, with those of the squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(int tile, ReadOnlySpan<int> chosen, ref Tile sums, ref Tile squares)
    {
        var parts = Parts(tile);
        for (var at = 0; at < Tile.Vectors; at += 4)
        {
            Vector256<double> a = default, b = default, c = default, d = default, aa = default, bb = default, cc = default, dd = default;
            foreach (var subject in chosen)
            {
                var own = ((ReadOnlySpan<Vector256<double>>)parts[subject]).Slice(at, 4);
                (a, b, c, d) = (a + own[0], b + own[1], c + own[2], d + own[3]);
                (aa, bb, cc, dd) = (aa + (own[0] * own[0]), bb + (own[1] * own[1]), cc + (own[2] * own[2]), dd + (own[3] * own[3]));
            }

            (sums[at], sums[at + 1], sums[at + 2], sums[at + 3]) = (a, b, c, d);
            (squares[at], squares[at + 1], squares[at + 2], squares[at + 3]) = (aa, bb, cc, dd);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Tile> Parts(int tile) => Tile.In(_values).Slice(tile * Subjects, Subjects);

    private void Cut(int subject, double[] matrix)
    {
        for (var tile = 0; tile < Count; tile++)
        {
            var points = _values.Values.Slice(((tile * Subjects) + subject) * Tile.Points, Tile.Points);
            for (var (point, at) = (0, IndexOf(tile, 0)); point < points.Length && at < matrix.Length; point++, at += _channels)
                points[point] = matrix[at];
        }
    }
}
