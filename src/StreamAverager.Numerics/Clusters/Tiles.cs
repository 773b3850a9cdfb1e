using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>
/// The subjects' values, cut into tiles of a few points and padded with zeros. All subjects' parts of a tile lie together, so that
/// they stay in the first cache while one labelling after another adds them up.
/// </summary>
internal sealed class Tiles
{
    /// <summary>The size of a tile, whose sums fit in registers.</summary>
    public const int Vectors = 8, Points = 4 * Vectors;

    private readonly Lanes _values, _totals;
    private readonly int _subjects;

    public Tiles(IReadOnlyList<double[]> subjects, bool areSquared = false)
    {
        (_subjects, Count) = (subjects.Count, (subjects[0].Length + Points - 1) / Points);
        (_values, _totals) = (new Lanes(Count * _subjects * Points), new Lanes(Count * Points));
        int[] all = [.. Enumerable.Range(0, _subjects)];
        for (var tile = 0; tile < Count; tile++)
        {
            var length = Math.Min(Points, subjects[0].Length - (tile * Points));
            foreach (var subject in all)
                subjects[subject].AsSpan(tile * Points, length).CopyTo(_values.Values[(((tile * _subjects) + subject) * Points)..]);
            foreach (ref var value in VectorsOf(_values).Slice(tile * _subjects * Vectors, areSquared ? _subjects * Vectors : 0))
                value *= value;
            Sum(tile, all, VectorsOf(_totals)[(tile * Vectors)..]);
        }
    }

    public int Count { get; }

    public static Span<Vector256<double>> VectorsOf(Lanes lanes) => MemoryMarshal.Cast<double, Vector256<double>>(lanes.Values);

    /// <summary>A tile's sums over all subjects.</summary>
    public ReadOnlySpan<Vector256<double>> Total(int tile) => VectorsOf(_totals).Slice(tile * Vectors, Vectors);

    /// <summary>A tile's sums over some subjects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(int tile, ReadOnlySpan<int> chosen, Span<Vector256<double>> sums)
    {
        var values = VectorsOf(_values).Slice(tile * _subjects * Vectors, _subjects * Vectors);
        Vector256<double> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
        foreach (var subject in chosen)
        {
            var own = values.Slice(subject * Vectors, Vectors);
            (a, b, c, d, e, f, g, h) = (a + own[0], b + own[1], c + own[2], d + own[3], e + own[4], f + own[5], g + own[6], h + own[7]);
        }

        (sums[7], sums[6], sums[5], sums[4], sums[3], sums[2], sums[1], sums[0]) = (h, g, f, e, d, c, b, a);
    }
}
