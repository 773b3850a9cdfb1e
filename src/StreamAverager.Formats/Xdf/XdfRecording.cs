using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>An XDF file, packed or not, with its stamps corrected to the recorder's clock.</summary>
internal sealed class XdfRecording(string path, ReadReport report) : FileRecording
{
    private readonly XdfSurvey _survey = new(path, report);
    private readonly Dictionary<int, XdfCursor> _cursors = [];

    public override IReadOnlyList<StreamInfo> Streams => field ??= _survey.Streams.ConvertAll(stream => stream.Info);

    public override bool Read(int stream, Chunk chunk)
    {
        if (!_cursors.TryGetValue(stream, out var cursor))
        {
            var found = _survey.Streams[stream];
            _cursors[stream] = cursor = new XdfCursor(path, found, new XdfClock(found.Offsets, _survey.HasHeldOffsets), report);
        }

        return cursor.Read(chunk);
    }

    public override bool IsEmpty(int stream) => _survey.Streams[stream].End == 0;

    public override bool Resumes(int stream, int earlier) =>
        stream > earlier && !IsEmpty(earlier) && _survey.Streams[stream].Start >= _survey.Streams[earlier].End
        && Streams[stream] is var info && new StreamQuery(info.Name, info.Type, Hostname: info.Hostname).Matches(Streams[earlier]);

    public override void Dispose()
    {
        foreach (var cursor in _cursors.Values)
            cursor.Dispose();
    }
}
