using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>
/// Doubles padded to whole vectors and aligned to a cache line, so that a kernel is one vector loop with no scalar copy for the tail.
/// </summary>
internal sealed class Lanes
{
    /// <summary>A kernel that goes down the columns of a matrix takes this many rows at a time, which stay in the first cache.</summary>
    public const int TileRows = 32;

    private const int CacheLine = 64;

    private readonly double[] _storage;
    private readonly int _start;
    private readonly int _padded;

    public Lanes(int length)
    {
        Length = length;
        _padded = VectorsFor(length) * Vector<double>.Count;
        _storage = GC.AllocateArray<double>(_padded + (CacheLine / sizeof(double)), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & (CacheLine - 1)) / sizeof(double);
    }

    public int Length { get; }

    public Span<double> Values => _storage.AsSpan(_start, Length);

    public Span<Vector<double>> Vectors => MemoryMarshal.Cast<double, Vector<double>>(_storage.AsSpan(_start, _padded));

    public static int VectorsFor(int length) => (length + Vector<double>.Count - 1) / Vector<double>.Count;

    /// <summary>Vector number <paramref name="index"/> of unpadded values, with zeros past their end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> values, int index)
    {
        var whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        return (uint)index < (uint)whole.Length ? whole[index] : LoadTail(values[(index * Vector<double>.Count)..]);
    }

    /// <summary>The vector that begins at a value. Lanes past the end of its row hold whatever follows, and must not be used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LoadAt(ReadOnlySpan<double> values, int at) =>
        (ulong)(uint)at + (uint)Vector<double>.Count <= (uint)values.Length
            ? Vector.LoadUnsafe(ref MemoryMarshal.GetReference(values), (uint)at)
            : LoadTail(values[at..]);

    public void Save(BinaryWriter writer) => writer.Write(MemoryMarshal.AsBytes(Values));

    public void Restore(BinaryReader reader) => reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(Values));

    // Inlined and without a call, or every loop that loads would keep its sums on the stack.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> LoadTail(ReadOnlySpan<double> tail)
    {
        var vector = Vector<double>.Zero;
        for (var lane = 0; lane < tail.Length; lane++)
            Unsafe.Add(ref Unsafe.As<Vector<double>, double>(ref vector), lane) = tail[lane];
        return vector;
    }
}
