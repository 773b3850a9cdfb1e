namespace StreamAverager.Boxes;

/// <summary>Markers whose samples have not all come, earliest first, each with the condition that it feeds.</summary>
internal sealed class WaitingMarkers
{
    private readonly List<(Marker Marker, int Condition)> _items = [];
    private int _head;

    public int Count => _items.Count - _head;

    public (Marker Marker, int Condition) First => _items[_head];

    public (Marker Marker, int Condition) Last => _items[^1];

    public IEnumerable<(Marker Marker, int Condition)> All => _items.Skip(_head);

    public void Add(in Marker marker, int condition)
    {
        // Markers nearly always come in order, so their place is at the end.
        var at = _items.Count;
        while (at > _head && _items[at - 1].Marker.Time > marker.Time)
            at--;
        _items.Insert(at, (marker, condition));
    }

    public (Marker Marker, int Condition) TakeFirst()
    {
        var first = _items[_head++];
        if (_head >= Count)
        {
            _items.RemoveRange(0, _head);
            _head = 0;
        }

        return first;
    }

    public (Marker Marker, int Condition) TakeLast()
    {
        var last = _items[^1];
        _items.RemoveAt(_items.Count - 1);
        return last;
    }
}
