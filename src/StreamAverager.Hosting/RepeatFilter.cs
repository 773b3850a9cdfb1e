using Serilog.Core;
using Serilog.Events;

namespace StreamAverager.Hosting;

/// <summary>Lets a box give each kind of warning once in ten seconds, and has the next one say how many were held back.</summary>
internal sealed class RepeatFilter(TimeProvider clock) : ILogEventFilter
{
    public const string Suppressed = "Suppressed";

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);

    // Warnings that differ in one of these are about different things. Each has a bounded number of values.
    private static readonly string[] Subjects = ["Box", "Reason", "Condition", "New", "State", "Electrodes"];

    private readonly Dictionary<(string Template, string Subject), (long Time, int HeldBack)> _last = [];

    public bool IsEnabled(LogEvent logEvent)
    {
        if (logEvent.Level != LogEventLevel.Warning)
            return true;

        var kind = (logEvent.MessageTemplate.Text, string.Join('\n', Subjects.Select(logEvent.Properties.GetValueOrDefault)));
        lock (_last)
        {
            if (_last.TryGetValue(kind, out var last) && clock.GetElapsedTime(last.Time) < Pause)
            {
                _last[kind] = (last.Time, last.HeldBack + 1);
                return false;
            }

            _last[kind] = (clock.GetTimestamp(), 0);
            if (last.HeldBack > 0)
                logEvent.AddOrUpdateProperty(new LogEventProperty(Suppressed, new ScalarValue(last.HeldBack)));
            return true;
        }
    }
}
