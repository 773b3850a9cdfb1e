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

    private static bool IsSignal(StreamInfo stream) => stream.Rate > 0 && stream.Format != SampleFormat.String;

    private void Run(IReadOnlyList<SourcePort> ports, CancellationToken stop)
    {
        var readers = ports.ToLookup(StreamFor);
        foreach (var port in ports)
            port.Open(recording.Streams[StreamFor(port)]);

        double? start = null;
        foreach (var (stream, chunk) in Playback.Interleave(recording, readers.Select(reader => reader.Key)))
        {
            stop.ThrowIfCancellationRequested();
            start ??= chunk.Stamps[0] + chunk.ClockOffset;
            if (chunk.Stamps[0] + chunk.ClockOffset - start > seconds)
                break;
            foreach (var port in readers[stream])
            {
                var copy = port.Rent();
                chunk.CopyTo(copy);
                port.Send(copy);
            }
        }
    }

    private int StreamFor(SourcePort port)
    {
        var streams = recording.Streams.Index().ToList();
        var fitting = streams.FindAll(stream => port.Query.Matches(stream.Item));
        if (streams.Count(stream => IsSignal(stream.Item)) == 1 && streams.Count <= 2)
            fitting = streams.FindAll(stream => IsSignal(stream.Item) != (port.Node.Plan.Output == StreamKind.Markers));
        return fitting is [var only] ? only.Index : throw new InputException(
            Invariant($"{port.Node.Plan.PlaceOf("stream")}: {port.Node.Name}: {fitting.Count} streams of the recording have {port.Query}, ")
            + $"and one must. It holds {Spelling.List(recording.Streams.Select(stream => stream.ToString()))}.");
    }
}
