using StreamAverager.Boxes;

namespace StreamAverager.Hosting;

/// <summary>Reads every stream on the network at once, each on a thread of its own.</summary>
internal sealed class StreamListener(ILsl lsl, Action<string> warn) : IDisposable
{
    private const int MostStreams = 64;

    private readonly HashSet<string> _seen = [];
    private readonly List<(IInlet Inlet, StreamHearing Heard, Task Reading)> _open = [];

    public bool HasSeenAny => _seen.Count > 0;

    public bool IsEmpty => _open.Count == 0;

    /// <summary>Results of a node are neither a signal nor its markers.</summary>
    public static bool IsWorthHearing(StreamInfo stream) => stream.Type != "ERP" && stream.ChannelCount <= Limits.Channels;

    /// <summary>Searches, and starts to read what is new.</summary>
    public async Task JoinAsync(TimeSpan search, CancellationToken stop)
    {
        var found = await lsl.ResolveAsync(StreamQuery.Any, search, stop);
        await Task.WhenAll(
            found.Where(stream => IsWorthHearing(stream) && _seen.Count < MostStreams && _seen.Add(stream.Uid)).Select(OpenAsync));

        async Task OpenAsync(StreamInfo stream)
        {
            try
            {
                var inlet = await lsl.OpenInletAsync(stream, stop);
                var heard = new StreamHearing(inlet.Info);
                var reading = Task.Factory.StartNew(
                    () => Read(inlet, heard), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                lock (_open)
                    _open.Add((inlet, heard, reading));
            }
            catch (LslException error)
            {
                warn($"{stream} cannot be read, and is left out. {error.Message}");
            }
        }
    }

    /// <summary>Stops reading. Of a sender that was restarted meanwhile, the last run counts.</summary>
    public async Task<List<StreamHearing>> FinishAsync()
    {
        var lost = _open.FindAll(each => each.Reading.IsCompleted);
        Dispose();
        await Task.WhenAll(_open.Select(each => each.Reading));
        var replaced = lost.Where(old => _open.Skip(_open.IndexOf(old) + 1).Any(later => $"{later.Heard.Stream}" == $"{old.Heard.Stream}"));
        return [.. _open.Except(replaced).Select(each => each.Heard).OrderBy(heard => heard.Stream.Name, StringComparer.Ordinal)];
    }

    public void Dispose() => _open.ForEach(each => each.Inlet.Dispose());

    private static void Read(IInlet inlet, StreamHearing heard)
    {
        var (stream, stamps) = (inlet.Info, new double[inlet.Info.BlockSamples()]);
        var texts = new string[stream.Format == SampleFormat.String ? stream.ChannelCount : 0];
        var values = new double[texts is [] ? stamps.Length * stream.ChannelCount : 0];
        try
        {
            while ((texts is [] ? inlet.Pull(values.AsSpan(), stamps) : inlet.PullText(texts, out stamps[0]) ? 1 : 0) is > 0 and var count)
                heard.Add(
                    new RawBlock(stamps, values, texts) { ClockOffset = inlet.ClockOffset ?? 0, ArrivedAt = LslClock.Now }.Take(count));
        }
        catch (LslException)
        {
            // What it sent until then still counts.
        }
    }
}
