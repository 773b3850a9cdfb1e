using System.Collections.Concurrent;
using Serilog;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Brings data to the source boxes, from the network or from a recording.</summary>
internal interface IFeed
{
    /// <summary>Feeds the ports until the data ends or <paramref name="stop"/> is cancelled.</summary>
    Task RunAsync(IIntake intake, CancellationToken stop);
}

/// <summary>What a feed feeds: a run, or a session's relay in front of its runs.</summary>
internal interface IIntake
{
    IReadOnlyList<SourcePort> Ports { get; }

    /// <summary>Every port has been closed, and what follows is another recording.</summary>
    void NextRecording();

    /// <summary>The operator had the averages start again at this point.</summary>
    void Reset();
}

/// <summary>A feed's way to one source box. One thread at a time may use it.</summary>
internal abstract class SourcePort(Node node, ILogger log)
{
    private readonly ConcurrentQueue<Parcel> _spares = new();
    private StreamInfo? _stream;
    private long _chunksSent;

    public BoxPlan Plan => node.Plan;

    public ILogger Log => log;

    /// <summary>Only what it wants is for the feed's thread.</summary>
    public SourceBox Source => (SourceBox)node.Box;

    public StreamQuery Query => Source.Query;

    /// <summary>Any thread may read it.</summary>
    public long ChunksSent => Interlocked.Read(ref _chunksSent);

    public void Open(StreamInfo stream) => OnOpen(_stream = stream);

    /// <summary>An empty parcel for the open stream, to fill and <see cref="Send(Parcel)"/>.</summary>
    public Parcel Rent()
    {
        // Parcels outlive a connection, or each restart of a sender would leave megabytes of them to the garbage collector.
        while (_spares.TryDequeue(out var spare))
        {
            if (spare.Fits(_stream!))
                return spare;
        }

        return new Parcel(_stream!);
    }

    public void Send(Parcel parcel)
    {
        Interlocked.Increment(ref _chunksSent);
        OnSend(parcel);
    }

    /// <summary>Sends a copy.</summary>
    public void Send(in RawBlock block) => Send(Rent().Fill(block));

    public abstract void Close();

    /// <summary>Tells the source what a recording knows, ahead of all that is sent from now on.</summary>
    public virtual void Tell(Action<IHeedsRecording> news) { }

    protected abstract void OnOpen(StreamInfo stream);

    protected abstract void OnSend(Parcel parcel);

    /// <summary>Takes back a parcel, on any thread.</summary>
    protected void Return(Parcel parcel) => _spares.Enqueue(parcel);
}

/// <summary>The way to a source box across to its pipeline's thread.</summary>
internal sealed class PipelinePort(Node node, Pipeline pipeline) : SourcePort(node, node.Log)
{
    public override void Close() => pipeline.Post(Source.Close);

    public override void Tell(Action<IHeedsRecording> news)
    {
        if (Source is IHeedsRecording source)
            pipeline.Post(() => news(source));
    }

    /// <summary>Called on the pipeline's thread.</summary>
    public void Deliver(Parcel parcel)
    {
        Source.Receive(parcel.Block);
        Return(parcel);
    }

    protected override void OnOpen(StreamInfo stream) => pipeline.Post(() => Source.Open(stream));

    protected override void OnSend(Parcel parcel) => pipeline.Post(this, parcel);
}

/// <summary>The memory in which one block crosses to the pipeline's thread.</summary>
internal sealed class Parcel(StreamInfo stream)
{
    private readonly (int Channels, bool IsText) _shape = ShapeOf(stream);

    public double[] Stamps { get; } = new double[stream.BlockSamples()];

    public double[] Values { get; } = new double[stream.Format == SampleFormat.String ? 0 : stream.BlockSamples() * stream.ChannelCount];

    public string[] Texts { get; } = new string[stream.Format == SampleFormat.String ? stream.ChannelCount : 0];

    public RawBlock Block { get; private set; }

    public bool Fits(StreamInfo other) => ShapeOf(other) == _shape;

    /// <summary>Makes it a copy.</summary>
    public Parcel Fill(in RawBlock block)
    {
        block.Stamps.CopyTo(Stamps);
        block.Values.CopyTo(Values);
        block.Texts.CopyTo(Texts);
        return Seal(block.Count, block.ClockOffset, block.ArrivedAt);
    }

    /// <summary>Declares the first samples filled in.</summary>
    public Parcel Seal(int count, double clockOffset, double? arrivedAt)
    {
        Block = new RawBlock(Stamps, Values, Texts) { ClockOffset = clockOffset, ArrivedAt = arrivedAt }.Take(count);
        return this;
    }

    private static (int, bool) ShapeOf(StreamInfo stream) => (stream.ChannelCount, stream.Format == SampleFormat.String);
}
