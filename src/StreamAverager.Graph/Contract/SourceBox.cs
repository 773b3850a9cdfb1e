using System.ComponentModel;
using StreamAverager.Formats;
using StreamAverager.Lsl;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Graph;

/// <summary>Which stream a source box reads.</summary>
public sealed record StreamChoice
{
    /// <summary>The stream's name.</summary>
    [Shorthand, Description("The stream's name.")]
    public string? Name { get; init; }

    /// <summary>Its content type.</summary>
    [Description("Its content type, such as EEG.")]
    public string? Type { get; init; }

    /// <summary>Its source id.</summary>
    [Description("Its source id.")]
    public string? SourceId { get; init; }

    /// <summary>Its machine.</summary>
    [Description("The machine that it is on.")]
    public string? Hostname { get; init; }

    /// <summary>The same as a question to the network.</summary>
    internal StreamQuery ToQuery() => new(Name, Type, SourceId, Hostname);
}

/// <summary>A box that turns a stream's raw chunks into graph data. A feed does the waiting, so live and offline runs share this.</summary>
public abstract class SourceBox(StreamChoice choice) : Box
{
    private const double LongestPause = 3;

    private readonly List<(Box Box, Action<StreamInfo?> Follow, Action<RawBlock> Hear)> _listeners = [];
    private ChannelWatch? _watch;
    private long? _lastHeard;

    internal StreamQuery Query { get; } = choice.ToQuery();

    /// <summary>What it looks for, in the words that a recording keeps. Boxes with the same search find the same stream.</summary>
    internal string Search => field ??= $"{Node.Plan.TypeName}: {Query}";

    /// <summary>Whether its output depends on when each block came, so that a recording must keep that.</summary>
    public virtual bool UsesArrivalTimes => false;

    /// <summary>The stream that it reads or last read.</summary>
    public StreamInfo? Stream { get; private set; }

    /// <summary>The stream's description as saved state holds it.</summary>
    internal string? StreamXml
    {
        get => field ??= Stream is null ? null : StreamInfoXml.Format(Stream);
        private set;
    }

    internal RecordingDigest Digest { get; } = new();

    /// <summary>How the stream is doing.</summary>
    public StreamHealth Health { get; } = new();

    /// <summary>The electrodes that it watches.</summary>
    public IReadOnlyList<Electrode> Electrodes => _watch?.Electrodes ?? [];

    /// <summary>The seconds since its last sample, or since it connected if that is later; null offline, or before it has.</summary>
    internal double? Silence => Host.Run.IsLive && _lastHeard is { } heard ? Host.Run.Clock.GetElapsedTime(heard).TotalSeconds : null;

    /// <summary>Whether it is a signal that is connected and yet sends nothing. Quiet markers are normal.</summary>
    internal bool IsSilent => Health.IsConnected && Silence > LongestPause && (Node.Layout is SignalLayout || _watch is not null);

    /// <summary>Warns of a silent signal.</summary>
    public override void OnTick()
    {
        if (IsSilent)
            Log.Warning("The stream is connected but has sent nothing for {Seconds:0} s. Is the amplifier running?", Silence);
    }

    /// <summary>
    /// Tells a box all that comes in, for a raw recording, even once this box has failed. What it throws is its own failure.
    /// </summary>
    /// <param name="listener">The box.</param>
    /// <param name="follow">Is given each stream as it connects, and null when that is lost.</param>
    /// <param name="hear">Is given each block as it came.</param>
    public void Listen(Box listener, Action<StreamInfo?> follow, Action<RawBlock> hear) => _listeners.Add((listener, follow, hear));

    /// <summary>
    /// The best suited of the streams that fit its choice. An id stands for a whole device, so there it waits for its own.
    /// </summary>
    internal List<T> Narrow<T>(IEnumerable<T> fitting, Func<T, StreamInfo> streamOf) =>
    [
        .. fitting.GroupBy(each => FitOf(streamOf(each)))
            .Where(group => group.Key != StreamFit.Wrong || Query is not { SourceId: not null, Name: null, Type: null })
            .MaxBy(group => group.Key) ?? Enumerable.Empty<T>(),
    ];

    /// <summary>How well a stream suits this box, by its header and the settings alone. Any thread may ask.</summary>
    protected internal virtual StreamFit FitOf(StreamInfo stream) => StreamFit.Intended;

    internal void Open(StreamInfo stream)
    {
        (Stream, StreamXml) = (stream, null);
        Health.Reconnections += Health.Samples > 0 ? 1 : 0;
        (Health.IsConnected, _lastHeard) = (true, Host.Run.Clock.GetTimestamp());
        Tell(stream);
        Node.Fit(link: null, stream, static (box, stream) => ((SourceBox)box).OnOpen(stream.ChannelCount <= Limits.Channels
            ? stream
            : throw new SettingException("stream", Invariant($"{stream} has more than the {Limits.Channels:N0} channels allowed."))));
    }

    internal void Receive(in RawBlock chunk)
    {
        Health.Note(Node.Context.IsLive ? chunk : chunk with { ArrivedAt = null });
        Digest.Add(chunk);
        _lastHeard = chunk.Count > 0 ? Host.Run.Clock.GetTimestamp() : _lastHeard;
        foreach (var (box, _, hear) in _listeners)
            box.Node.Guard((hear, chunk), static (_, raw) => raw.hear(raw.chunk));
        Node.Guard(chunk, static (box, chunk) => ((SourceBox)box).OnChunk(chunk));
    }

    internal void Close()
    {
        Health.IsConnected = false;
        Node.Call(box => ((SourceBox)box).OnClose());
        Node.Flush();
        Tell(null);
    }

    private void Tell(StreamInfo? stream)
    {
        // Restoring saved state opens streams that are not there.
        if (!Node.IsRestoring)
            _listeners.ForEach(listener => listener.Box.Node.Guard(stream, (_, stream) => listener.Follow(stream)));
    }

    /// <summary>Begins to judge the electrodes of a signal in microvolts.</summary>
    protected void Watch(SignalLayout layout) => _watch = new ChannelWatch(Node, layout);

    /// <summary>Judges samples that are about to be emitted.</summary>
    protected void Watch(in SignalBlock block)
    {
        // What is held back must be judged by what was known before the break.
        if (block.AfterBreak)
            Node.Flush();
        _watch?.Add(block);
    }

    /// <summary>A stream has connected, for the first time or again. Emit a layout only if it is new.</summary>
    protected abstract void OnOpen(StreamInfo stream);

    /// <summary>Samples have come.</summary>
    protected abstract void OnChunk(in RawBlock chunk);

    /// <summary>The stream has gone, or the run is ending.</summary>
    protected virtual void OnClose() { }
}
