using System.Collections.Concurrent;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Brings data to the source boxes, from the network or from a recording.</summary>
internal interface IFeed
{
    /// <summary>Feeds the ports until the data ends or <paramref name="stop"/> is cancelled.</summary>
    Task RunAsync(IReadOnlyList<SourcePort> ports, CancellationToken stop);
}

/// <summary>A feed's way to one source box, across to the pipeline's thread. One thread at a time may use it.</summary>
internal sealed class SourcePort(Node node, Pipeline pipeline)
{
    private readonly ConcurrentQueue<Chunk> _spares = new();
    private StreamInfo? _stream;
    private long _chunksSent;

    /// <summary>Only its plan and its log are for the feed's thread.</summary>
    public Node Node => node;

    public StreamQuery Query => ((SourceBox)node.Box).Query;

    /// <summary>Any thread may read it.</summary>
    public long ChunksSent => Interlocked.Read(ref _chunksSent);

    public void Open(StreamInfo stream)
    {
        _stream = stream;
        pipeline.Post(() => node.Call(box => ((SourceBox)box).Open(stream)));
    }

    /// <summary>An empty chunk for the open stream, to fill and <see cref="Send"/>.</summary>
    public Chunk Rent()
    {
        while (_spares.TryDequeue(out var spare))
        {
            if (spare.Channels == _stream!.ChannelCount && spare.IsText == (_stream.Format == SampleFormat.String))
                return spare;
        }

        return new Chunk(_stream!);
    }

    public void Send(Chunk chunk)
    {
        Interlocked.Increment(ref _chunksSent);
        pipeline.Post(this, chunk);
    }

    public void Close() => pipeline.Post(() => node.Call(box => ((SourceBox)box).Close()));

    /// <summary>Called on the pipeline's thread.</summary>
    public void Deliver(Chunk chunk)
    {
        node.Guard(chunk, static (box, chunk) => ((SourceBox)box).Receive(chunk));
        _spares.Enqueue(chunk);
    }
}
