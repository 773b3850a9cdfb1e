using StreamAverager.Boxes;

namespace StreamAverager.Hosting;

/// <summary>Drafts a graph for the streams on the network or in a recording, by listening to all of them.</summary>
/// <param name="warn">Is told what the streams leave open, with the setting to change.</param>
public sealed class StreamGraph(Action<string> warn)
{
    // A busy sender may be slow to answer.
    private const int Searches = 4;

    /// <summary>The name, source id or host of the signal, where there are several.</summary>
    public string? Signal { get; init; }

    /// <summary>The same for the markers, or the label of their channel.</summary>
    public string? Markers { get; init; }

    /// <summary>Listens for a while, also to streams that start meanwhile.</summary>
    /// <exception cref="InputException">There is no signal, or there are several streams that nothing tells apart.</exception>
    public async Task<string> FromNetworkAsync(LslConfig config, TimeSpan listen, Action<string> note, CancellationToken stop)
    {
        using var listener = new StreamListener(new ManagedLsl(config), warn);
        for (var search = 0; search < Searches && !listener.HasSeenAny; search++)
            await listener.JoinAsync(TimeSpan.FromSeconds(1), stop);
        if (listener.IsEmpty)
            throw new InputException(
                listener.HasSeenAny ? "The streams that were found cannot be read. Check the firewall." : config.Advice);

        note(Invariant($"Listening for {listen.TotalSeconds} s. Run a few trials of each kind now."));
        for (var end = LslClock.Now + listen.TotalSeconds; end - LslClock.Now is > 0 and var left;)
            await listener.JoinAsync(TimeSpan.FromSeconds(Math.Min(left, 0.5)), stop);
        return FirstGraph.Write(await listener.FinishAsync(), Signal, Markers, warn);
    }

    /// <summary>Reads a recording to its end, or for some seconds.</summary>
    /// <exception cref="InputException">It has no signal, or several streams that nothing tells apart.</exception>
    public string FromRecording(string path, double? seconds, CancellationToken stop)
    {
        using var recording = Recording.Open(path, new ReadReport(warn));
        var heard = new Dictionary<int, StreamHearing>();
        foreach (var (index, stream) in recording.Streams.Index().Where(each => StreamListener.IsWorthHearing(each.Item)))
        {
            var earlier = heard.Keys.Where(other => recording.Resumes(index, other)).Select(other => heard[other]);
            heard[index] = earlier.FirstOrDefault(other =>
                (other.Stream.ChannelCount, other.Stream.Format) == (stream.ChannelCount, stream.Format))
                ?? new StreamHearing(stream);
        }

        foreach (var (stream, block) in Playback.Interleave(recording, heard.Keys, duration: seconds))
        {
            stop.ThrowIfCancellationRequested();
            heard[stream].Add(block with { ArrivedAt = null });
        }

        return FirstGraph.Write([.. heard.Values.Distinct()], Signal, Markers, warn);
    }
}
