using System.Buffers;
using System.Collections.Concurrent;

namespace StreamAverager.Lsl.Managed;

/// <summary>A chunk that is encoded once and shared by all consumers. The last to release it returns it for reuse.</summary>
internal sealed class EncodedChunk(ConcurrentQueue<EncodedChunk> spares)
{
    private const int MostSpares = 8;

    private int _holders;

    public ArrayBufferWriter<byte> Bytes { get; } = new();

    public int Samples { get; private set; }

    public double PushedAt { get; private set; }

    /// <summary>An empty chunk, held by the caller.</summary>
    public static EncodedChunk Rent(ConcurrentQueue<EncodedChunk> spares, int samples)
    {
        var chunk = spares.TryDequeue(out var spare) ? spare : new EncodedChunk(spares);
        chunk.Bytes.ResetWrittenCount();
        (chunk.Samples, chunk.PushedAt, chunk._holders) = (samples, LslClock.Now, 1);
        return chunk;
    }

    public void Hold() => Interlocked.Increment(ref _holders);

    public void Release()
    {
        if (Interlocked.Decrement(ref _holders) == 0 && spares.Count < MostSpares)
            spares.Enqueue(this);
    }
}
