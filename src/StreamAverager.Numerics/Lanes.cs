using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>
/// Doubles padded to whole vectors and aligned to a cache line, so that a kernel is one vector loop with no scalar copy for the tail.
/// </summary>
internal sealed class Lanes
{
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

    public void Save(BinaryWriter writer) => writer.Write(MemoryMarshal.AsBytes(Values));

    public void Restore(BinaryReader reader) => reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(Values));

    private static Vector<double> LoadTail(ReadOnlySpan<double> tail)
    {
        var vector = Vector<double>.Zero;
        tail.CopyTo(MemoryMarshal.Cast<Vector<double>, double>(new Span<Vector<double>>(ref vector)));
        return vector;
    }
}
