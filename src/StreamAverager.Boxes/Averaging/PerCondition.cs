namespace StreamAverager.Boxes;

/// <summary>A box's state for each condition. It grows as open conditions turn up, within the memory that a box may take.</summary>
internal sealed class PerCondition<T> : IReadOnlyList<T>
{
    private readonly List<T> _items = [];
    private MatrixLayout _layout = null!;
    private double _bytesEach;
    private Func<T> _create = null!;

    public int Count => _items.Count;

    public T this[int index] => _items[index];

    /// <summary>Starts afresh for a new layout.</summary>
    /// <param name="layout">The box's input.</param>
    /// <param name="bytesEach">The most memory that one condition's state takes.</param>
    /// <param name="setting">The setting to lower if that is too much.</param>
    /// <param name="create">Makes an empty state.</param>
    public void Begin(MatrixLayout layout, double bytesEach, string setting, Func<T> create)
    {
        Limits.CheckMemory(bytesEach * Math.Max(layout.Conditions.Count, 1), setting);
        (_layout, _bytesEach, _create) = (layout, bytesEach, create);
        _items.Clear();
        MakeRoomFor(layout.Conditions.Count);
    }

    /// <summary>Whether there is a state for this matrix. If not, it is counted as dropped.</summary>
    public bool Admits(in Matrix matrix, BoxHost host)
    {
        if (matrix.Condition < _items.Count || MakeRoomFor(matrix.Condition + 1))
            return true;

        var name = _layout.Conditions[matrix.Condition];
        host.Count(Outcome.Dropped, name, DropReason.Overflow);
        host.Log.Warning("There is no memory for the condition '{Condition:l}'. Name the conditions in the epoch box", name);
        return false;
    }

    public void ForEach(Action<T> action) => _items.ForEach(action);

    /// <summary>Reads what <see cref="BinaryLists.WriteList"/> wrote.</summary>
    public void Restore(BinaryReader reader, Action<T> read)
    {
        var count = reader.ReadInt32();
        if (count > _layout.Conditions.Count || !MakeRoomFor(count))
            throw new InvalidDataException("More conditions were saved than the input has.");
        foreach (var item in _items.Take(count))
            read(item);
    }

    public IEnumerator<T> GetEnumerator() => _items.GetEnumerator();

    System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();

    private bool MakeRoomFor(int conditions)
    {
        while (_items.Count < conditions && _bytesEach * (_items.Count + 1) <= Limits.BoxBytes)
            _items.Add(_create());
        return _items.Count >= conditions;
    }
}
