using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>An XDF file, packed or not, with its stamps corrected to the recorder's clock.</summary>
internal sealed class XdfRecording(string path, ReadReport report) : FileRecording
{
    private readonly XdfSurvey _survey = new(path, report);
    private readonly Dictionary<int, (XdfChunks Chunks, XdfCursor Cursor)?> _open = [];

    public override IReadOnlyList<StreamInfo> Streams => field ??= _survey.Streams.ConvertAll(stream => stream.Info);

    public override IEnumerable<Arrival>? Arrivals => _survey.IsInArrivalOrder ? Walk() : null;

    public override bool Read(int stream, Chunk chunk)
    {
        if (!_open.ContainsKey(stream) && new XdfChunks(path, report, _survey.Streams[stream].Start) is var start)
            _open[stream] = (start, CursorOf(stream, start));
        if (_open[stream] is not var (chunks, cursor))
            return false;
        if (cursor.Read(chunk, goesOn: true))
            return true;

        // A file may hold more connections than a process may have files open.
        chunks.Dispose();
        _open[stream] = null;
        return false;
    }

    public override bool IsEmpty(int stream) => _survey.Streams[stream].End == 0;

    public override bool Resumes(int stream, int earlier)
    {
        var (next, last) = (_survey.Streams[stream], _survey.Streams[earlier]);
        return stream > earlier && !IsEmpty(earlier) && next.Start >= last.End && (next.FoundBy is not null
            ? next.FoundBy == last.FoundBy
            : (next.Info.Name, next.Info.Type, next.Info.Hostname) == (last.Info.Name, last.Info.Type, last.Info.Hostname));
    }

    public override bool WasFoundBy(int stream, string search) => _survey.Streams[stream].FoundBy == search;

    public override void Dispose()
    {
        foreach (var open in _open.Values)
            open?.Chunks.Dispose();
    }

    private XdfCursor CursorOf(int stream, XdfChunks chunks) =>
        new(path, chunks, _survey.Streams[stream], new XdfClock(_survey.Streams[stream].Offsets, _survey.HasHeldOffsets), report);

    private IEnumerable<Arrival> Walk()
    {
        using var chunks = new XdfChunks(path, report);
        var open = new Dictionary<uint, (int Stream, XdfCursor Cursor, Chunk Chunk)>();
        (uint Id, double Time)? arrival = null;
        for (var next = 0; chunks.End < _survey.End && chunks.MoveNext();)
        {
            if (chunks.StreamId is not { } id)
                continue;
            if (next < Streams.Count && _survey.Streams[next].Start == chunks.Start)
            {
                open[id] = (next, CursorOf(next, chunks), new Chunk(Streams[next]));
                yield return new(ArrivalKind.Opened, next++, chunks.Start);
            }
            else if (chunks is { Tag: XdfTag.Arrival, Left: sizeof(double) })
            {
                arrival = (id, chunks.TakeDouble());
            }
            else if (chunks.Tag == XdfTag.Samples && open.TryGetValue(id, out var found))
            {
                (var time, arrival) = (arrival?.Id == id ? arrival?.Time : null, null);
                for (found.Cursor.EnterChunk(); found.Cursor.Read(found.Chunk, goesOn: false);)
                    yield return new(ArrivalKind.Samples, found.Stream, chunks.Start, (RawBlock)found.Chunk with { ArrivedAt = time });
            }
            else if (chunks.Tag == XdfTag.StreamFooter && open.Remove(id, out found))
            {
                yield return new(ArrivalKind.Closed, found.Stream, chunks.Start);
            }
        }
    }
}
