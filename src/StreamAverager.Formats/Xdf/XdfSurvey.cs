using System.Globalization;
using System.Text;
using StreamAverager.Lsl;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Formats;

/// <summary>What a first pass finds out about one stream of an XDF file.</summary>
/// <param name="Id">The number that its chunks carry.</param>
/// <param name="Info">Its header.</param>
/// <param name="Start">Where its header is in the file.</param>
internal sealed record XdfStream(uint Id, StreamInfo Info, long Start)
{
    public List<XdfOffset> Offsets { get; } = [];

    /// <summary>Where its last complete chunk of samples ends; 0 if it has none.</summary>
    public long End { get; set; }

    /// <summary>The search by which a node found it, in words; null if the file does not say.</summary>
    public string? FoundBy { get; init; }

    /// <summary>Whether samples or a footer have followed its header.</summary>
    public bool IsUsed { get; set; }
}

/// <summary>The first pass over an XDF file, for its streams and their clock offsets. It skips the samples.</summary>
internal sealed class XdfSurvey
{
    /// <summary>In a file header: the clock offsets are those that were applied live, each until the next.</summary>
    public const string HeldOffsets = "<clock_offsets>held</clock_offsets>";

    /// <summary>In a file header: the chunks of the sources are in the order in which the node received them.</summary>
    public const string ArrivalOrder = "<chunk_order>arrival</chunk_order>";

    /// <summary>The element of a stream's header that holds <see cref="XdfStream.FoundBy"/>.</summary>
    public const string FoundBy = "found_by";

    // Connections that resume a stream count only against the second.
    private const int MostStreams = 1024, MostConnections = 1 << 20;

    private readonly string _path;
    private readonly ReadReport _report;
    private readonly Dictionary<uint, XdfStream?> _byId = [];
    private readonly Dictionary<(string?, string, string, string), XdfStream> _latest = [];
    private int _resumed;

    public XdfSurvey(string path, ReadReport report)
    {
        (_path, _report) = (path, report);
        using var chunks = new XdfChunks(path, report);
        while (chunks.MoveNext() && Note(chunks))
        {
            End = chunks.End;
            report.Scanned(chunks.Fraction);
        }

        if (Streams.Count == 0)
            throw new InputException($"{path} holds no stream that can be read.");
        WarnOfUnknownClocks();
    }

    public List<XdfStream> Streams { get; } = [];

    public bool HasHeldOffsets { get; private set; }

    public bool IsInArrivalOrder { get; private set; }

    /// <summary>Where the last complete chunk ends. The file may have grown since.</summary>
    public long End { get; }

    /// <summary>When a node began a file; null for any other file.</summary>
    public static DateTimeOffset? BeginningOf(string path)
    {
        try
        {
            var start = Encoding.Latin1.GetString(InputBytes.StartOf(path, 512));
            return start.Contains(HeldOffsets, StringComparison.Ordinal)
                && DateTimeOffset.TryParse(Element(start, "datetime"), CultureInfo.InvariantCulture, out var time) ? time : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static string? Element(string xml, string name) => xml.Split($"<{name}>") is [_, .., var rest] ? rest.Split('<')[0] : null;

    private static string TextOf(XdfChunks chunks) =>
        TextFile.Utf8OrWindows1252.GetString(chunks.Take(chunks.Left, LslLimits.DescriptionBytes)).Trim('\0', '\uFEFF', ' ', '\r', '\n');

    private void WarnOfUnknownClocks()
    {
        var filled = Streams.FindAll(stream => stream.End > 0);
        var hosts = filled.Select(stream => stream.Info.Hostname).Where(host => host is not "").Distinct(StringComparer.OrdinalIgnoreCase);
        if (hosts.Count() > 1 && filled.FindAll(stream => stream.Offsets.Count == 0) is [_, ..] lacking)
        {
            _report.Warn($"{_path} has no clock offsets for {Spelling.List(lacking.Select(s => $"'{s.Info.Name}' on {s.Info.Hostname}"))}, "
                + "so that time cannot be trusted against another host's. If you know the lag, set 'delay' on lsl-markers.");
        }
    }

    private bool Note(XdfChunks chunks)
    {
        XdfStream? stream = null;
        if (chunks is { StreamId: { } id, Tag: XdfTag.Samples } && !_byId.ContainsKey(id))
            _report.Warn(Invariant($"{_path} has samples of a stream {id} without a header. They are left out."));
        else if (chunks.StreamId is { } known)
            stream = _byId.GetValueOrDefault(known);

        var hasSamples = false;
        try
        {
            switch (chunks.Tag)
            {
                case XdfTag.FileHeader: ReadFileHeader(TextOf(chunks)); break;
                case XdfTag.StreamHeader when stream is null: AddStream(chunks); break;
                case XdfTag.Samples: hasSamples = chunks.TakeCount() != 0; break;
                case XdfTag.ClockOffset when new XdfOffset(chunks.Start, chunks.TakeDouble(), chunks.TakeDouble()) is var offset:
                    if (Math.Abs(offset.Time) + Math.Abs(offset.Offset) < 1e15)
                        stream?.Offsets.Add(offset);
                    break;
            }
        }
        catch (InvalidDataException)
        {
            if (!chunks.Finish())
                return false;
            _report.Warn(Invariant($"{_path}: the chunk at byte {chunks.Start} is damaged, and is left out."));
        }

        var isComplete = chunks.Finish();
        if (isComplete && hasSamples)
            stream?.End = chunks.End;
        stream?.IsUsed |= hasSamples || chunks.Tag == XdfTag.StreamFooter;
        return isComplete;
    }

    private void ReadFileHeader(string xml)
    {
        HasHeldOffsets = xml.Contains(HeldOffsets, StringComparison.Ordinal);
        IsInArrivalOrder = xml.Contains(ArrivalOrder, StringComparison.Ordinal);
        if (Element(xml, "version") is { } version && Numbers.TryParse(version, decimalComma: false, out var number) && number >= 2)
            throw new InputException($"{_path} is XDF version {version.Trim()}. This StreamAverager reads only version 1.");
    }

    private void AddStream(XdfChunks chunks)
    {
        var id = chunks.StreamId!.Value;
        _byId[id] = null;
        try
        {
            var xml = TextOf(chunks);
            var info = StreamInfoXml.Parse(xml);
            if (info.ChannelCount > RecordedStreams.MostChannels)
                throw new LslException(Invariant($"It promises {info.ChannelCount:N0} channels."));
            if (info.Warning is not null)
                _report.Warn($"{_path}: '{info.Name}': {info.Warning}");
            var foundBy = IsInArrivalOrder && Element(xml, FoundBy) is { } query ? Uri.UnescapeDataString(query) : null;
            var source = foundBy is null ? (null, info.Name, info.Type, info.Hostname) : (foundBy, "", "", "");
            _resumed += _latest.GetValueOrDefault(source) is { IsUsed: true } ? 1 : 0;
            Streams.Add(_byId[id] = _latest[source] = new XdfStream(id, info, chunks.Start) { FoundBy = foundBy });
        }
        catch (LslException error)
        {
            _report.Warn(Invariant($"{_path}: the stream whose header is at byte {chunks.Start} is left out. {error.Message}"));
        }

        if (_byId.Count - _resumed > MostStreams || _byId.Count > MostConnections)
            throw new InputException(Invariant($"{_path} has more than {MostStreams} streams. Is it damaged?"));
    }
}
