using Serilog;

namespace StreamAverager.Cli;

/// <summary>
/// Sends the streams of a recording on LSL. The stamps are moved to the present but keep their spacing at any speed, so that a node gets
/// the same numbers.
/// </summary>
internal sealed class Player : IDisposable
{
    private const double ChunkSeconds = 0.02, LongestPause = 10;
    private const int MostBacklog = 32;
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20), Linger = TimeSpan.FromSeconds(1);

    private readonly IRecording _recording;
    private readonly ILogger _log;
    private readonly List<IOutlet> _outlets;

    public Player(ILsl lsl, IRecording recording, ILogger log)
    {
        (_recording, _log) = (recording, log);
        _outlets = [.. recording.Streams.Select(stream => lsl.OpenOutlet(stream with
        {
            Name = stream.Name is "" ? "Unnamed" : stream.Name,
            Hostname = "",
            SourceId = stream.SourceId is "" ? $"streamavg:{stream.Name}" : stream.SourceId,
        }))];
        _outlets.ForEach(outlet => log.Information("Publishing {Stream:l}", outlet.Info.ToString()));
    }

    /// <param name="speed">How many times faster than real time.</param>
    /// <param name="wait">Whether to start only once the streams have consumers.</param>
    /// <param name="stop">Ends the playing early.</param>
    public async Task PlayAsync(double speed, bool wait, CancellationToken stop)
    {
        if (wait)
            await WaitForConsumersAsync(stop);

        double due = LslClock.Now, reached = double.NaN;
        double? shift = null;
        foreach (var (stream, chunk) in Playback.Interleave(_recording, Enumerable.Range(0, _outlets.Count), ChunkSeconds * Math.Max(speed / 10, 1)))
        {
            var end = chunk.Stamps[chunk.Count - 1] + chunk.ClockOffset;
            shift ??= double.IsFinite(end) ? due - end : null;
            // A leap in the stamps is sent as it is, but not sat out.
            due += end > reached ? Math.Min(end - reached, LongestPause) / speed : 0;
            reached = end < reached && end > reached - LongestPause ? reached : end;
            await PaceAsync(due, _outlets[stream], isHurried: speed > 1, stop);
            Push(_outlets[stream], chunk, chunk.ClockOffset + (shift ?? 0));
        }

        // A liblsl consumer may discard what it has not pulled yet when the outlet goes.
        await Task.Delay(_outlets.Exists(outlet => outlet.HasConsumers) ? Linger : TimeSpan.Zero, stop);
        _log.Information("Reached the end");
    }

    public void Dispose() => Parallel.ForEach(_outlets, outlet => outlet.Dispose());

    private static async Task PaceAsync(double due, IOutlet outlet, bool isHurried, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        if (due - LslClock.Now is > 0.001 and var early)
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(early, 1e6)), stop);

        // Faster than real time, a slow consumer sets the pace and loses nothing.
        while (isHurried && outlet.Backlog > MostBacklog)
            await Task.Delay(1, stop);
    }

    private static void Push(IOutlet outlet, Chunk chunk, double shift)
    {
        var stamps = chunk.Stamps.AsSpan(0, chunk.Count);
        foreach (ref var stamp in stamps)
            stamp += shift;
        if (!chunk.IsText)
            outlet.Push<double>(chunk.Values.AsSpan(0, chunk.Count * chunk.Channels), stamps);
        for (var i = 0; chunk.IsText && i < chunk.Count; i++)
            outlet.PushText(chunk.Texts.AsSpan(i * chunk.Channels, chunk.Channels), stamps[i]);
    }

    // A node may not want every stream, so once one has a consumer the others get only a little longer.
    private async Task WaitForConsumersAsync(CancellationToken stop)
    {
        _log.Information("Waiting for a consumer");
        while (!_outlets.Exists(outlet => outlet.HasConsumers))
            await Task.Delay(Poll, stop);
        for (var deadline = LslClock.Now + 5; !_outlets.TrueForAll(outlet => outlet.HasConsumers) && LslClock.Now < deadline;)
            await Task.Delay(Poll, stop);
        foreach (var outlet in _outlets.Where(outlet => !outlet.HasConsumers))
            _log.Information("Starting without a consumer of '{Stream:l}'", outlet.Info.Name);
    }
}
