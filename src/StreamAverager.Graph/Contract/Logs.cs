using System.Globalization;
using Serilog;
using Serilog.Events;

namespace StreamAverager.Graph;

/// <summary>From sentences to log entries, and back.</summary>
public static class Logs
{
    /// <summary>Makes the text the template, so that different warnings are not taken for repeats of one.</summary>
    public static void Warn(this ILogger log, string text) => log.Warning(text.TrimEnd('.').Replace("{", "{{").Replace("}", "}}"));

    /// <summary>An entry on one line, with its box and with how many like it were held back.</summary>
    public static string ToSentence(this LogEvent entry) =>
        (entry.Properties.GetValueOrDefault(nameof(Box)) is ScalarValue { Value: string box } ? $"{box}: " : "")
        + entry.RenderMessage(CultureInfo.InvariantCulture).ReplaceLineEndings(" ")
        + (entry.Properties.GetValueOrDefault("Suppressed") is { } count ? $" (and {count} like it since the last)" : "");
}
