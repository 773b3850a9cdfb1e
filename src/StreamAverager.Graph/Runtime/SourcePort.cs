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
    private readonly ConcurrentQueue<Parcel> _spares = new();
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

    /// <summary>An empty parcel for the open stream, to fill and <see cref="Send"/>.</summary>
    public Parcel Rent()
    {
        while (_spares.TryDequeue(out var spare))
        {
            if (ReferenceEquals(spare.Stream, _stream))
                return spare;
        }

        return new Parcel(_stream!);
    }

    public void Send(Parcel parcel)
    {
        Interlocked.Increment(ref _chunksSent);
        pipeline.Post(this, parcel);
    }

    public void Close() => pipeline.Post(() => node.Call(box => ((SourceBox)box).Close()));

    /// <summary>Called on the pipeline's thread.</summary>
    public void Deliver(Parcel parcel)
    {
        node.Guard(parcel.Block, static (box, chunk) => ((SourceBox)box).Receive(chunk));
        _spares.Enqueue(parcel);
    }
}

/// <summary>The memory in which one block crosses to the pipeline's thread.</summary>
internal sealed class Parcel(StreamInfo stream)
{
    public StreamInfo Stream => stream;

    public double[] Stamps { get; } = new double[stream.BlockSamples()];

    public double[] Values { get; } = new double[stream.Format == SampleFormat.String ? 0 : stream.BlockSamples() * stream.ChannelCount];

    public string[] Texts { get; } = new string[stream.Format == SampleFormat.String ? stream.ChannelCount : 0];

    public RawBlock Block { get; private set; }

    /// <summary>Declares the first samples filled in.</summary>
    public Parcel Seal(int count, double clockOffset, double? arrivedAt)
    {
        Block = new RawBlock(Stamps, Values, Texts) { ClockOffset = clockOffset, ArrivedAt = arrivedAt }.Take(count);
        return this;
    }
}
