using System.Buffers;
using System.Collections.Concurrent;

namespace StreamAverager.Lsl.Managed;

/// <summary>A chunk that is encoded once and shared by all consumers. The last to release it returns it for reuse.</summary>
internal sealed class EncodedChunk(ConcurrentQueue<EncodedChunk> spares)
{
    // A stalled consumer lets go of a whole burst at once. Left to the garbage collector, which is slow to visit large arrays, each
    // burst would add to the process's memory. So all spares are kept, until the pace shows that they are not needed.
    private const double IdleSeconds = 60;

    private int _holders;
    private double _releasedAt;

    public ArrayBufferWriter<byte> Bytes { get; } = new();

    public int Samples { get; private set; }

    public double PushedAt { get; private set; }

    /// <summary>An empty chunk, held by the caller.</summary>
    public static EncodedChunk Rent(ConcurrentQueue<EncodedChunk> spares, int samples)
    {
        EncodedChunk? chunk;
        while (spares.TryDequeue(out chunk) && !spares.IsEmpty && LslClock.Now - chunk._releasedAt > IdleSeconds)
            continue;
        chunk ??= new EncodedChunk(spares);
        chunk.Bytes.ResetWrittenCount();
        (chunk.Samples, chunk.PushedAt, chunk._holders) = (samples, LslClock.Now, 1);
        return chunk;
    }

    public void Hold() => Interlocked.Increment(ref _holders);

    public void Release()
    {
        if (Interlocked.Decrement(ref _holders) > 0)
            return;
        _releasedAt = LslClock.Now;
        spares.Enqueue(this);
    }
}
