using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Finds the streams of a recording that each source box reads.</summary>
internal sealed class StreamMatch(IRecording recording)
{
    /// <summary>The stream that a source would have matched live, followed by those that resume it.</summary>
    public List<int> StreamsFor(SourcePort port, bool mayBeNone)
    {
        var all = Enumerable.Range(0, recording.Streams.Count).ToList();
        if (all.FindAll(stream => recording.WasFoundBy(stream, port.Source.Search)) is [_, ..] own)
            return own;

        var wantsMarkers = port.Plan.Output == StreamKind.Markers;
        var fitting = all.FindAll(stream => port.Query.Matches(recording.Streams[stream]));
        var (signals, markers) = (OfKind(all, isMarkers: false), OfKind(all, isMarkers: true));

        // With one signal and its events there is nothing to choose, whatever the graph calls them. But irregular numbers can be
        // either, and so can regular codes, so there the graph's word holds.
        var isDoubtful = fitting.Exists(stream => recording.Streams[stream] is { Format: not SampleFormat.String } info
            && (info.Rate == 0 || info.IsMarkers()));
        if (!isDoubtful && Sources(signals) <= 1 && Sources(markers) <= 1 && (wantsMarkers ? markers : signals) is [_, ..] only)
            fitting = only;
        fitting = WithoutEmpty(fitting);
        if (Sources(fitting) > 1)
            fitting = port.Source.Narrow(fitting, stream => recording.Streams[stream]);
        if (Sources(fitting) == 1 || (fitting is [] && mayBeNone))
            return fitting;

        var problem = fitting.Count > 0 ? Invariant($"{fitting.Count} streams of the recording have {port.Query}. Choose one with 'stream'")
            : wantsMarkers && markers.Count == 0 ? "the recording has no markers. For codes in a channel, use a trigger box"
            : $"no stream of the recording has {port.Query}";
        var held = recording.Streams.Select(stream => stream.ToString()).Distinct();
        throw new InputException(
            $"{port.Plan.PlaceOf("stream")}: {port.Plan.Name}: {problem}. "
            + $"It holds {(all.Count == 0 ? "no streams" : Spelling.List(held))}.");
    }

    private List<int> OfKind(List<int> streams, bool isMarkers) =>
        WithoutEmpty(streams.FindAll(stream => recording.Streams[stream].IsMarkers() == isMarkers));

    private List<int> WithoutEmpty(List<int> streams) =>
        streams.FindAll(stream => !recording.IsEmpty(stream)) is [_, ..] filled ? filled : streams;

    private int Sources(List<int> streams) => streams.Where((stream, i) => i == 0 || !recording.Resumes(stream, streams[i - 1])).Count();
}
