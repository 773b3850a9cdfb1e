namespace StreamAverager.Graph;

/// <summary>
/// A bounded channel read by one dedicated thread. Unlike the runtime's channels and collections, it waits without spinning,
/// allocating or using the thread pool.
/// </summary>
/// <param name="capacity">How many items may wait.</param>
/// <param name="dropped">Is given the oldest item when one too many comes. Without it, the writer waits for room.</param>
internal sealed class Inbox<T>(int capacity, Action<T>? dropped = null)
{
    private readonly Queue<T> _items = new();
    private bool _isClosed;

    /// <summary>Whether the reader has found it closed and empty.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>False if the inbox is closed.</summary>
    public bool Post(T item)
    {
        lock (_items)
        {
            while (_items.Count >= capacity && dropped is null && !_isClosed)
                Monitor.Wait(_items);
            if (_isClosed)
                return false;
            if (_items.Count >= capacity)
                dropped!(_items.Dequeue());
            _items.Enqueue(item);
            if (_items.Count == 1)
                Monitor.PulseAll(_items);
            return true;
        }
    }

    public void Close()
    {
        lock (_items)
        {
            _isClosed = true;
            Monitor.PulseAll(_items);
        }
    }

    /// <summary>False if nothing came in time, or <see cref="IsFinished"/>.</summary>
    public bool TryTake(TimeSpan patience, out T item)
    {
        lock (_items)
        {
            if (_items.Count == 0 && !_isClosed)
                Monitor.Wait(_items, patience);
            IsFinished = _isClosed && _items.Count == 0;

            // A writer that waits is woken for half the room, and not for each place.
            if (_items.Count == (capacity / 2) + 1)
                Monitor.PulseAll(_items);
            return _items.TryDequeue(out item!);
        }
    }
}
