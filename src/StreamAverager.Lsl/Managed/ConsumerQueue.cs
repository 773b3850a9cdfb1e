namespace StreamAverager.Lsl.Managed;

/// <summary>
/// The chunks that wait for one consumer. Past the samples that it asked for, the oldest whole chunks are dropped, but only once they
/// have waited a while: a burst may be longer than a consumer's buffer and still be read in time. The byte limit always holds.
/// </summary>
internal sealed class ConsumerQueue(int wantedSamples)
{
    public const double BurstSeconds = 3;

    private readonly Queue<EncodedChunk> _chunks = new();
    private long _samples, _bytes;
    private bool _closed;

    public int Count
    {
        get
        {
            lock (_chunks)
                return _chunks.Count;
        }
    }

    /// <summary>Whether it is closed and everything in it has been taken.</summary>
    public bool IsFinished
    {
        get
        {
            lock (_chunks)
                return _closed && _chunks.Count == 0;
        }
    }

    /// <summary>Returns how many older chunks had to go.</summary>
    public int Add(EncodedChunk chunk)
    {
        lock (_chunks)
        {
            chunk.Hold();
            _chunks.Enqueue(chunk);
            _samples += chunk.Samples;
            _bytes += chunk.Bytes.Capacity;

            var dropped = 0;
            for (; _chunks.Count > 1 && IsOverfull(chunk.PushedAt); dropped++)
                Remove().Release();
            Monitor.Pulse(_chunks);
            return dropped;
        }
    }

    /// <summary>The oldest chunk, which the caller must release; null if none came in time.</summary>
    public EncodedChunk? Take(TimeSpan wait)
    {
        lock (_chunks)
        {
            if (_chunks.Count == 0 && !_closed)
                Monitor.Wait(_chunks, wait);
            return _chunks.Count > 0 ? Remove() : null;
        }
    }

    public void Close()
    {
        lock (_chunks)
        {
            _closed = true;
            Monitor.Pulse(_chunks);
        }
    }

    private bool IsOverfull(double now) =>
        _bytes > LslLimits.QueuedBytes || (_samples > wantedSamples && now - _chunks.Peek().PushedAt > BurstSeconds);

    private EncodedChunk Remove()
    {
        var chunk = _chunks.Dequeue();
        _samples -= chunk.Samples;
        _bytes -= chunk.Bytes.Capacity;
        return chunk;
    }
}
