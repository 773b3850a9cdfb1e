using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>Successive points of one channel, as many as a word has bits.</summary>
[InlineArray(Vectors)]
internal struct Tile
{
    public const int Points = 64, Vectors = Points / 4;

    private Vector256<double> _first;

    /// <summary>Room for some tiles, aligned as an array of them would not be.</summary>
    public static Lanes Allocate(int count) => new(count * Points);

    public static Span<Tile> In(Lanes lanes) => MemoryMarshal.Cast<double, Tile>(lanes.Values);

    public static ReadOnlySpan<double> PointsOf(in Tile tile) => MemoryMarshal.Cast<Vector256<double>, double>(tile);
}
