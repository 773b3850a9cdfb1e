namespace StreamAverager.Numerics;

/// <summary>The values that each point took in the last few inputs, kept in rising order. They must be finite. Not thread-safe.</summary>
public sealed class SortedHistory(int length, int capacity)
{
    private readonly RecentInputs _inputs = new(length, capacity);
    private readonly double[] _sorted = new double[length * capacity];

    /// <summary>The inputs that it holds.</summary>
    public int Count => _inputs.Count;

    /// <summary>One point's values, rising.</summary>
    public ReadOnlySpan<double> this[int point] => _sorted.AsSpan(point * capacity, Count);

    /// <summary>The memory that one takes.</summary>
    public static double BytesFor(int length, int capacity) => 2.0 * length * capacity * sizeof(double);

    /// <summary>Takes an input, in place of the oldest if it is full.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        var leaving = Count == capacity ? _inputs[0].Values : null;
        for (var point = 0; point < length; point++)
        {
            var sorted = _sorted.AsSpan(point * capacity, Math.Min(Count + 1, capacity));
            Insert(sorted, gap: leaving is null ? Count : sorted.IndexOf(leaving[point]), values[point]);
        }

        _inputs.Add(values, weight: 1);
    }

    /// <summary>Forgets the inputs.</summary>
    public void Clear() => _inputs.Clear();

    /// <summary>Writes its state.</summary>
    public void Save(BinaryWriter writer) => _inputs.Save(writer);

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public void Restore(BinaryReader reader)
    {
        var saved = new RecentInputs(length, capacity);
        saved.Restore(reader);
        Clear();
        for (var i = 0; i < saved.Count; i++)
            Add(saved[i].Values);
    }

    private static void Insert(Span<double> sorted, int gap, double value)
    {
        for (; gap > 0 && sorted[gap - 1] > value; gap--)
            sorted[gap] = sorted[gap - 1];
        for (; gap < sorted.Length - 1 && sorted[gap + 1] < value; gap++)
            sorted[gap] = sorted[gap + 1];
        sorted[gap] = value;
    }
}
