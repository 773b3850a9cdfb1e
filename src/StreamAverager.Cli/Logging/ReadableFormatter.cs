using System.Globalization;
using Serilog.Events;
using Serilog.Formatting;

namespace StreamAverager.Cli;

/// <summary>One line for people: the time, the level if it matters, the box and the message.</summary>
internal sealed class ReadableFormatter(bool withDate = false) : ITextFormatter
{
    public void Format(LogEvent logEvent, TextWriter output)
    {
        var time = logEvent.Timestamp.ToString(withDate ? "yyyy-MM-dd HH:mm:ss.fff" : "HH:mm:ss", CultureInfo.InvariantCulture);
        var level = logEvent.Level switch { >= LogEventLevel.Error => "error: ", LogEventLevel.Warning => "warning: ", _ => "" };
        output.WriteLine($"{time} {level}{Terminal.Printable(logEvent.ToSentence())}");
        if (logEvent.Exception is not null)
            output.WriteLine(logEvent.Exception);
    }
}
