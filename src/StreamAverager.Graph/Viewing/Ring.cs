using System.Collections;

namespace StreamAverager.Graph;

/// <summary>The newest items, oldest first. Once made, it allocates nothing.</summary>
internal sealed class Ring<T>(int capacity) : IReadOnlyCollection<T>
{
    private readonly Queue<T> _items = new(capacity);

    public int Count => _items.Count;

    /// <summary>Adds an item, in place of the oldest if it is full.</summary>
    public void Add(T item)
    {
        if (_items.Count == capacity)
            _items.Dequeue();
        _items.Enqueue(item);
    }

    public IEnumerator<T> GetEnumerator() => _items.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
