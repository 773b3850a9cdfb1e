using System.Diagnostics;
using Serilog;
using Serilog.Events;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Waits until exactly one stream fits a source box, and meanwhile says what it wants and what it sees.</summary>
internal sealed class StreamFinder(ILsl lsl, LslConfig config, SourceBox source, ILogger log)
{
    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(30), UntilAdvice = TimeSpan.FromSeconds(3);

    private StreamInfo? _earlier;

    private StreamQuery Wanted => source.Query;

    /// <summary>From now on only this source will do. Another amplifier that fits the graph is another participant.</summary>
    public void StayWith(StreamInfo stream) => _earlier = stream;

    public async Task<StreamInfo> FindAsync(CancellationToken stop)
    {
        var (waited, sinceSaid, said) = (Stopwatch.StartNew(), Stopwatch.StartNew(), "");
        StreamInfo? alone = null;
        while (true)
        {
            // Asking for everything costs outlets no more, and tells us what else is there.
            var seen = await lsl.ResolveAsync(StreamQuery.Any, lsl.ShortestSearch, stop);
            var fitting = source.Narrow(seen.Where(Fits), stream => stream);

            // One lost datagram must not hide a twin, which may be another participant's amplifier.
            (var before, alone) = (alone, fitting is [var only] ? only : null);
            if (alone is not null && (_earlier is not null || alone.Uid == before?.Uid))
                return alone;
            if (alone is not null)
                continue;

            var news = fitting.Count > 1 ? Ambiguous(fitting) : Missing(seen, advise: waited.Elapsed > UntilAdvice);
            if (news != said || sinceSaid.Elapsed > Reminder)
            {
                log.Write(fitting.Count > 1 ? LogEventLevel.Warning : LogEventLevel.Information, "{News:l}", said = news);
                sinceSaid.Restart();
            }
        }
    }

    /// <summary>Whether the stream last found no longer answers, while another from the same source does.</summary>
    public async Task<bool> IsReplacedAsync(CancellationToken stop)
    {
        try
        {
            // One lost datagram must not cost a good connection.
            return await AskAsync() && await AskAsync();
        }
        catch (LslException)
        {
            return false;
        }

        async Task<bool> AskAsync() =>
            (await lsl.ResolveAsync(Wanted, lsl.ShortestSearch, stop)).Where(Fits).ToList() is [_, ..] fitting
            && !fitting.Exists(stream => stream.Uid == _earlier?.Uid);
    }

    private static string List(IEnumerable<StreamInfo> streams) => Spelling.List(streams.Select(stream => stream.ToString()).Order());

    private bool Fits(StreamInfo stream) => Wanted.Matches(stream) && (_earlier is null || IsSameSource(stream, _earlier));

    private bool IsSameSource(StreamInfo stream, StreamInfo earlier)
    {
        // One device may offer its signal and its markers under one id, or even one name.
        if (source.FitOf(stream) < source.FitOf(earlier) || (stream.Type != earlier.Type && stream.Name != earlier.Name))
            return false;

        var hasSameId = stream.SourceId is not "" && stream.SourceId == earlier.SourceId;
        return stream.Hostname == earlier.Hostname ? hasSameId || stream.Name == earlier.Name : hasSameId && Wanted.SourceId is not null;
    }

    private string Ambiguous(List<StreamInfo> fitting) =>
        Invariant($"{fitting.Count} streams have {Wanted}: {List(fitting)}. ")
        + "Stop all but one, or choose by name, source_id or hostname under 'stream'.";

    private string Missing(IReadOnlyList<StreamInfo> seen, bool advise)
    {
        var want = _earlier is null
            ? $"Waiting for a stream with {Wanted}."
            : $"Waiting for '{_earlier.Name}' to return on {_earlier.Hostname}.";
        if (seen.Count > 0)
            return $"{want} Seen: {List(seen)}.";
        return $"{want} {(advise ? config.Advice : "None seen so far.")}";
    }
}
