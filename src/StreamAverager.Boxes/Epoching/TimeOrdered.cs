using System.Runtime.InteropServices;

namespace StreamAverager.Boxes;

/// <summary>
/// Items by their time, and then by their arrival. Those that nearly come in order and leave from an end cost no search or move.
/// </summary>
internal sealed class TimeOrdered<T>
{
    private readonly List<(double Time, T Item)> _items = [];
    private int _head;

    public int Count => _items.Count - _head;

    public IEnumerable<T> All => _items.Skip(_head).Select(each => each.Item);

    public (double Time, T Item) this[int index] => _items[_head + index];

    public void Add(double time, T item) =>
        _items.Insert(Count == 0 || _items[^1].Time <= time ? _items.Count : _head + CountUpTo(time), (time, item));

    public int CountBefore(double time) => CountUpTo(Math.BitDecrement(time));

    public int CountUpTo(double time)
    {
        var (low, high) = (0, Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = this[middle].Time <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The time nearest to one; NaN if there is none.</summary>
    public double Nearest(double time) => CountBefore(time) switch
    {
        _ when Count == 0 => double.NaN,
        var at when at == Count || (at > 0 && time - this[at - 1].Time <= this[at].Time - time) => this[at - 1].Time,
        var at => this[at].Time,
    };

    public T TakeFirst() => Take(0);

    public T TakeLast() => Take(Count - 1);

    /// <summary>Keeps those from one time to another, both included.</summary>
    public void Keep(double from, double to = double.PositiveInfinity)
    {
        if (Count > 0 && this[0].Time < from)
            Remove(0, CountBefore(from));
        if (Count > 0 && _items[^1].Time > to)
            Remove(CountUpTo(to), Count);
    }

    /// <summary>Closes the hole from its shorter side.</summary>
    public void Remove(int first, int end)
    {
        if (first > Count - end)
        {
            _items.RemoveRange(_head + first, end - first);
            return;
        }

        var items = CollectionsMarshal.AsSpan(_items)[_head..];
        items[..first].CopyTo(items[(end - first)..]);
        _head += end - first;
        if (_head >= Count)
        {
            _items.RemoveRange(0, _head);
            _head = 0;
        }
    }

    private T Take(int index)
    {
        var item = this[index].Item;
        Remove(index, index + 1);
        return item;
    }
}
