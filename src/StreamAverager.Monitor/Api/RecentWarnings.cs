using Serilog.Core;
using Serilog.Events;

namespace StreamAverager.Monitor;

/// <summary>Keeps the last few warnings and errors of a log. They are put into words only when someone asks.</summary>
internal sealed class RecentWarnings : ILogEventSink
{
    private const int Kept = 20;

    private readonly Queue<LogEvent> _entries = new(Kept);

    public void Emit(LogEvent logEvent)
    {
        if (logEvent.Level < LogEventLevel.Warning)
            return;
        lock (_entries)
        {
            if (_entries.Count == Kept)
                _entries.Dequeue();
            _entries.Enqueue(logEvent);
        }
    }

    public List<WarningView> NewestFirst()
    {
        List<LogEvent> entries;
        lock (_entries)
            entries = [.. _entries.Reverse()];
        return entries.ConvertAll(entry =>
            new WarningView(entry.Timestamp, entry.Level == LogEventLevel.Warning ? "warning" : "error", entry.ToSentence()));
    }
}

internal sealed record WarningView(DateTimeOffset Time, string Level, string Message);
