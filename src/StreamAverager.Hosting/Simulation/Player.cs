using System.Numerics.Tensors;
using Serilog;

namespace StreamAverager.Hosting;

/// <summary>
/// Sends the streams of a recording on LSL. The stamps are moved to the present but keep their spacing at any speed, so that a node gets
/// the same numbers.
/// </summary>
public sealed class Player : IDisposable
{
    private const double ChunkSeconds = 0.02, LongestPause = 10;
    private const int MostBacklog = 32;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20), Linger = TimeSpan.FromSeconds(1);

    private readonly ILsl _lsl;
    private readonly IRecording _recording;
    private readonly ILogger _log;

    // By stream. One that resumes another is opened only in its turn, or a consumer would see twins.
    private readonly Dictionary<int, IOutlet> _outlets = [];

    /// <summary>Opens an outlet for each stream.</summary>
    public Player(ILsl lsl, IRecording recording, ILogger log)
    {
        (_lsl, _recording, _log) = (lsl, recording, log);
        foreach (var stream in Streams.Where(stream => !Streams.Any(earlier => recording.Resumes(stream, earlier))))
            Open(stream);
    }

    private IEnumerable<int> Streams => Enumerable.Range(0, _recording.Streams.Count);

    private bool HasConsumers => _outlets.Values.Any(outlet => outlet.HasConsumers);

    /// <param name="speed">How many times faster than real time.</param>
    /// <param name="wait">Whether to start only once the streams have consumers.</param>
    /// <param name="stop">Ends the playing early.</param>
    public async Task PlayAsync(double speed, bool wait, CancellationToken stop)
    {
        if (wait)
            await WaitForConsumersAsync(stop);

        double due = LslClock.Now, reached = double.NaN;
        double? shift = null;
        foreach (var (stream, chunk) in Playback.Interleave(_recording, Streams, ChunkSeconds * Math.Max(speed / 10, 1)))
        {
            if (!_outlets.ContainsKey(stream))
                await ResumeAsync(stream, stop);
            var end = chunk.TimeOf(chunk.Count - 1);
            shift ??= double.IsFinite(end) ? due - end : null;
            // A leap in the stamps is sent as it is, but not sat out.
            due += end > reached ? Math.Min(end - reached, LongestPause) / speed : 0;
            reached = end < reached && end > reached - LongestPause ? reached : end;
            await PaceAsync(due, _outlets[stream], isHurried: speed > 1, stop);
            Push(_outlets[stream], chunk, chunk.ClockOffset + (shift ?? 0));
        }

        // A liblsl consumer may discard what it has not pulled yet when the outlet goes.
        await Task.Delay(HasConsumers ? Linger : TimeSpan.Zero, stop);
        _log.Information("Reached the end");
    }

    /// <inheritdoc/>
    public void Dispose() => Parallel.ForEach(_outlets.Values, outlet => outlet.Dispose());

    private static async Task PaceAsync(double due, IOutlet outlet, bool isHurried, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        if (due - LslClock.Now is > 0.001 and var early)
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(early, 1e6)), stop);

        // Faster than real time, a slow consumer sets the pace and loses nothing.
        while (isHurried && outlet.Backlog > MostBacklog)
            await Task.Delay(1, stop);
    }

    private static void Push(IOutlet outlet, RawBlock chunk, double shift)
    {
        Span<double> stamps = stackalloc double[chunk.Count];
        TensorPrimitives.Add(chunk.Stamps.Span, shift, stamps);
        if (!chunk.IsText)
            outlet.Push<double>(chunk.Values.Span, stamps);
        for (var i = 0; chunk.IsText && i < chunk.Count; i++)
            outlet.PushText(chunk.Texts.Span.Slice(i * chunk.Channels, chunk.Channels), stamps[i]);
    }

    private static async Task WaitBrieflyAsync(IEnumerable<IOutlet> outlets, CancellationToken stop)
    {
        for (var deadline = LslClock.Now + 5; !outlets.All(outlet => outlet.HasConsumers) && LslClock.Now < deadline;)
            await Task.Delay(Poll, stop);
    }

    private void Open(int index)
    {
        var stream = _recording.Streams[index];
        _outlets[index] = _lsl.OpenOutlet(stream with
        {
            Name = stream.Name is "" ? "Unnamed" : stream.Name,
            Hostname = "",
            SourceId = stream.SourceId is "" ? $"streamavg:{stream.Name}" : stream.SourceId,
        });
        _log.Information("Publishing {Stream:l}", _outlets[index].Info.ToString());
    }

    // The source was lost here and came back, and so does its outlet.
    private async Task ResumeAsync(int stream, CancellationToken stop)
    {
        var lost = _outlets.Where(open => _recording.Resumes(stream, open.Key)).Take(1).ToList();
        var wasRead = lost.Exists(open => open.Value.HasConsumers);
        await Task.Delay(wasRead ? Linger : TimeSpan.Zero, stop);
        foreach (var (earlier, outlet) in lost)
        {
            _outlets.Remove(earlier);
            outlet.Dispose();
        }

        Open(stream);
        await WaitBrieflyAsync(wasRead ? [_outlets[stream]] : [], stop);
    }

    // A node may not want every stream, so once one has a consumer the others get only a little longer.
    private async Task WaitForConsumersAsync(CancellationToken stop)
    {
        _log.Information("Waiting for a consumer");
        while (!HasConsumers)
            await Task.Delay(Poll, stop);
        await WaitBrieflyAsync(_outlets.Values, stop);
        foreach (var outlet in _outlets.Values.Where(outlet => !outlet.HasConsumers))
            _log.Information("Starting without a consumer of '{Stream:l}'", outlet.Info.Name);
    }
}
