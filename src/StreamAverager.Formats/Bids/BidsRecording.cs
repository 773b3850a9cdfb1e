using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A recording of any format, with what its BIDS tables add: markers, the types of channels, and which are bad.</summary>
internal sealed class BidsRecording : FileRecording
{
    private readonly FileRecording _recording;
    private readonly MarkerCursor? _markers;
    private readonly List<Remark> _remarks = [];
    private readonly int _markerStream = -1;

    private BidsRecording(string path, Func<FileRecording> open, string? events, string? channels, ReadReport report)
    {
        var rows = events is null ? [] : BidsTables.Events(events);
        using var probe = open();
        List<StreamInfo> streams =
            [.. probe.Streams.Select(stream => channels is null || stream.IsMarkers() ? stream : BidsTables.Describe(stream, channels))];
        var start = StartOf(probe);
        if (rows.Count > 0)
        {
            // Beside several streams of markers, the table is one more.
            int? own = streams.Index().Where(stream => stream.Item.IsMarkers()).ToList() is [{ Item.ChannelCount: 1 } only]
                ? only.Index
                : null;
            _markerStream = own ?? streams.Count;
            streams = [.. streams.Take(_markerStream), RecordedStreams.Markers(path), .. streams.Skip(_markerStream + 1)];
            var listed = rows.ConvertAll(row => row with { Time = probe.TimeAt(row.Time) ?? start + row.Time });
            _remarks = Remark.Among(listed);
            _markers = new MarkerCursor(MarkerCursor.Merge(listed, Others(own, [.. rows.Select(row => MarkerCursor.Plain(row.Code))])));
            report.DoubtCodePage(events!);
            report.Note(Invariant($"{rows.Count} markers are taken from {events}."));
        }
        else if (events is not null)
        {
            report.Warn($"{events} has no row with an onset and a 'trial_type' or 'value', so it gives no markers.");
        }

        (Streams, _recording) = (streams, open());
    }

    public override IReadOnlyList<StreamInfo> Streams { get; }

    public override IReadOnlyList<Remark> Remarks => [.. _recording.Remarks, .. _remarks];

    /// <summary>Opens a recording with the tables that belong to it, or alone if there are none.</summary>
    public static FileRecording Around(string path, Func<FileRecording> open, ReadReport report) =>
        (BidsFiles.Find(path, "events.tsv"), BidsFiles.Find(path, "channels.tsv")) is var (events, channels)
            && (events ?? channels) is not null
            ? new BidsRecording(path, open, events, channels, report)
            : open();

    public override bool Read(int stream, Chunk chunk) => stream == _markerStream ? _markers!.Read(chunk) : _recording.Read(stream, chunk);

    public override bool IsEmpty(int stream) => stream != _markerStream && _recording.IsEmpty(stream);

    public override bool Resumes(int stream, int earlier) =>
        stream != _markerStream && earlier != _markerStream && _recording.Resumes(stream, earlier);

    public override void Dispose()
    {
        _markers?.Dispose();
        _recording.Dispose();
    }

    private static double StartOf(FileRecording recording) => recording.Streams.Index()
        .Where(stream => !stream.Item.IsMarkers())
        .OrderByDescending(stream => stream.Item.Type.Equals("EEG", StringComparison.OrdinalIgnoreCase))
        .Select(stream => recording.Read(stream.Index, most: 1))
        .FirstOrDefault(block => block.Count > 0) is { Count: > 0 } first ? first.TimeOf(0) : 0;

    /// <summary>The recording's own markers, but for the codes that the table has too and that would count twice.</summary>
    private IEnumerable<RecordedEvent> Others(int? own, HashSet<string> listed)
    {
        foreach (var marker in own is { } stream ? MarkerCursor.Of(_recording, stream) : [])
        {
            if (!listed.Contains(MarkerCursor.Plain(marker.Code)))
                yield return marker;
        }
    }
}
