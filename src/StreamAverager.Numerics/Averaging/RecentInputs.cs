using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>Copies of the last few inputs with their weights, oldest first.</summary>
internal sealed class RecentInputs(int length, int capacity)
{
    private readonly (double[] Values, double Weight)[] _ring = new (double[], double)[capacity];
    private long _seen;

    public int Count => (int)Math.Min(_seen, capacity);

    public (double[] Values, double Weight) this[int index] => _ring[(_seen - Count + index) % capacity];

    public void Add(ReadOnlySpan<double> values, double weight) => values.CopyTo(NextSlot(weight));

    public void Clear() => _seen = 0;

    public void Save(BinaryWriter writer)
    {
        writer.Write(Count);
        for (var i = 0; i < Count; i++)
        {
            writer.Write(this[i].Weight);
            writer.Write(MemoryMarshal.AsBytes(this[i].Values.AsSpan()));
        }
    }

    public void Restore(BinaryReader reader)
    {
        Clear();
        for (var left = reader.ReadInt32(); left > 0; left--)
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(NextSlot(reader.ReadDouble())));
    }

    private Span<double> NextSlot(double weight)
    {
        ref var slot = ref _ring[_seen++ % capacity];
        slot = (slot.Values ?? new double[length], weight);
        return slot.Values;
    }
}
