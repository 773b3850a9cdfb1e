using System.ComponentModel;
using StreamAverager.Formats;
using StreamAverager.Lsl;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Graph;

/// <summary>Which stream a source box reads.</summary>
internal sealed record StreamChoice
{
    [Shorthand, Description("The stream's name.")]
    public string? Name { get; init; }

    [Description("Its content type, such as EEG.")]
    public string? Type { get; init; }

    [Description("Its source id.")]
    public string? SourceId { get; init; }

    [Description("The machine that it is on.")]
    public string? Hostname { get; init; }

    public StreamQuery ToQuery() => new(Name, Type, SourceId, Hostname);
}

/// <summary>A box that turns a stream's raw chunks into graph data. A feed does the waiting, so live and offline runs share this.</summary>
internal abstract class SourceBox(StreamChoice choice) : Box
{
    /// <summary>Raised with each chunk as it came, for boxes that record raw data.</summary>
    public event Action<StreamInfo, Chunk>? Receiving;

    public StreamQuery Query { get; } = choice.ToQuery();

    /// <summary>The stream that it reads or last read.</summary>
    public StreamInfo? Stream { get; private set; }

    /// <summary>The stream's description as saved state holds it.</summary>
    public string? StreamXml
    {
        get => field ??= Stream is null ? null : StreamInfoXml.Format(Stream);
        private set;
    }

    public StreamHealth Health { get; } = new();

    /// <summary>How the electrodes of a signal are doing; null for other streams.</summary>
    public ChannelWatch? Watch { get; protected set; }

    public void Open(StreamInfo stream)
    {
        if (stream.ChannelCount > Limits.Channels)
            throw new SettingException("stream", Invariant($"{stream} has more than the {Limits.Channels:N0} channels allowed."));

        (Stream, StreamXml) = (stream, null);
        Health.Reconnections += Health.Samples > 0 ? 1 : 0;
        Health.IsConnected = true;
        OnOpen(stream);
    }

    public void Receive(Chunk chunk)
    {
        Health.Note(chunk);
        Receiving?.Invoke(Stream!, chunk);
        OnChunk(chunk);
    }

    public void Close()
    {
        Health.IsConnected = false;
        OnClose();
        Node.Flush();
    }

    /// <summary>A stream has connected, for the first time or again. Emit a layout only if it is new.</summary>
    protected abstract void OnOpen(StreamInfo stream);

    protected abstract void OnChunk(Chunk chunk);

    /// <summary>The stream has gone, or the run is ending.</summary>
    protected virtual void OnClose() { }
}
