using System.Diagnostics;
using Serilog;
using Serilog.Events;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Waits until exactly one stream fits a source box, and meanwhile says what it wants and what it sees.</summary>
internal sealed class StreamFinder(ILsl lsl, LslConfig config, StreamQuery wanted, ILogger log)
{
    // Long enough for every outlet on a lab's network to answer, so that a twin is noticed.
    private static readonly TimeSpan Round = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan Reminder = TimeSpan.FromSeconds(30), UntilAdvice = TimeSpan.FromSeconds(3);

    private StreamInfo? _earlier;

    /// <summary>From now on only this source will do. Another amplifier that fits the graph is another participant.</summary>
    public void StayWith(StreamInfo stream) => _earlier = stream;

    public async Task<StreamInfo> FindAsync(CancellationToken stop)
    {
        var (waited, sinceSaid, said) = (Stopwatch.StartNew(), Stopwatch.StartNew(), "");
        while (true)
        {
            // Asking for everything costs outlets no more, and tells us what else is there.
            var seen = await lsl.ResolveAsync(StreamQuery.Any, Round, stop);
            var fitting = seen.Where(Fits).ToList();
            if (fitting is [var only])
                return only;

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

        async Task<bool> AskAsync() => (await lsl.ResolveAsync(wanted, Round, stop)).Where(Fits).ToList() is [_, ..] fitting
            && !fitting.Exists(stream => stream.Uid == _earlier?.Uid);
    }

    private static string List(IEnumerable<StreamInfo> streams) => Spelling.List(streams.Select(stream => stream.ToString()).Order());

    private bool Fits(StreamInfo stream) => wanted.Matches(stream) && (_earlier is null || IsSameSource(stream, _earlier));

    private bool IsSameSource(StreamInfo stream, StreamInfo earlier)
    {
        var hasSameId = stream.SourceId is not "" && stream.SourceId == earlier.SourceId;
        return stream.Hostname == earlier.Hostname ? hasSameId || stream.Name == earlier.Name : hasSameId && wanted.SourceId is not null;
    }

    private string Ambiguous(List<StreamInfo> fitting) =>
        Invariant($"{fitting.Count} streams have {wanted}: {List(fitting)}. ")
        + "Stop all but one, or choose by name, source_id or hostname under 'stream'.";

    private string Missing(IReadOnlyList<StreamInfo> seen, bool advise)
    {
        var want = _earlier is null
            ? $"Waiting for a stream with {wanted}."
            : $"Waiting for '{_earlier.Name}' to return on {_earlier.Hostname}.";
        if (seen.Count > 0)
            return $"{want} Seen: {List(seen)}.";
        return $"{want} {(advise ? config.Advice : "None seen so far.")}";
    }
}
