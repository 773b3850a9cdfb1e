using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Feeds the source boxes from a recording, as fast as the graph takes it.</summary>
/// <param name="recording">The recording.</param>
/// <param name="seconds">How much of it to read; null for all.</param>
internal sealed class RecordingFeed(IRecording recording, double? seconds = null) : IFeed
{
    public Task RunAsync(IReadOnlyList<SourcePort> ports, CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(ports, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Run(IReadOnlyList<SourcePort> ports, CancellationToken stop)
    {
        var sources = ports.Select(port => (Port: port, Streams: StreamsFor(port))).ToList();
        var open = sources.ConvertAll(source => source.Streams[0]);
        foreach (var (port, streams) in sources)
            port.Open(recording.Streams[streams[0]]);

        var wanted = sources.SelectMany(source => source.Streams).Distinct();
        foreach (var (stream, chunk) in Playback.Interleave(recording, wanted, duration: seconds))
        {
            stop.ThrowIfCancellationRequested();
            for (var i = 0; i < sources.Count; i++)
            {
                var (port, streams) = sources[i];
                if (!streams.Contains(stream))
                    continue;
                if (open[i] != stream)
                {
                    port.Close();
                    port.Open(recording.Streams[open[i] = stream]);
                }

                var copy = port.Rent();
                chunk.Stamps.CopyTo(copy.Stamps);
                chunk.Values.CopyTo(copy.Values);
                chunk.Texts.CopyTo(copy.Texts);
                port.Send(copy.Seal(chunk.Count, chunk.ClockOffset, chunk.ArrivedAt));
            }
        }
    }

    /// <summary>The stream that a source would have matched live, followed by those that resume it.</summary>
    private List<int> StreamsFor(SourcePort port)
    {
        var all = Enumerable.Range(0, recording.Streams.Count).ToList();
        var wantsMarkers = port.Node.Plan.Output == StreamKind.Markers;
        var fitting = all.FindAll(stream => port.Query.Matches(recording.Streams[stream]));
        var (signals, markers) = (OfKind(all, isMarkers: false), OfKind(all, isMarkers: true));

        // With one signal and its events there is nothing to choose, whatever the graph calls them. But irregular numbers can be
        // either, so there the graph's word holds.
        var isDoubtful = fitting.Exists(stream => recording.Streams[stream] is { Rate: 0, Format: not SampleFormat.String });
        if (!isDoubtful && Sources(signals) <= 1 && Sources(markers) <= 1 && (wantsMarkers ? markers : signals) is [_, ..] only)
            fitting = only;
        fitting = WithoutEmpty(fitting);
        if (Sources(fitting) > 1)
            fitting = ((SourceBox)port.Node.Box).Narrow(fitting, stream => recording.Streams[stream]);
        if (Sources(fitting) == 1)
            return fitting;

        var problem = fitting.Count > 0 ? Invariant($"{fitting.Count} streams of the recording have {port.Query}. Choose one with 'stream'")
            : wantsMarkers && markers.Count == 0 ? "the recording has no markers. For codes in a channel, use a trigger box"
            : $"no stream of the recording has {port.Query}";
        throw new InputException(
            $"{port.Node.Plan.PlaceOf("stream")}: {port.Node.Name}: {problem}. "
            + $"It holds {(all.Count == 0 ? "no streams" : Spelling.List(recording.Streams.Select(stream => stream.ToString())))}.");
    }

    private List<int> OfKind(List<int> streams, bool isMarkers) =>
        WithoutEmpty(streams.FindAll(stream => recording.Streams[stream].IsMarkers() == isMarkers));

    private List<int> WithoutEmpty(List<int> streams) =>
        streams.FindAll(stream => !recording.IsEmpty(stream)) is [_, ..] filled ? filled : streams;

    private int Sources(List<int> streams) => streams.Where((stream, i) => i == 0 || !recording.Resumes(stream, streams[i - 1])).Count();
}
