using Serilog;

namespace StreamAverager.Cli;

/// <summary>Opens the recording that a command was given, with its warnings and progress going to the log.</summary>
internal static class RecordingOption
{
    public static IRecording Open(string path, ILogger log, Terminal terminal)
    {
        var pause = terminal.ShowsProgress ? 2000 : 10_000;
        var due = Environment.TickCount64 + pause;
        return Recording.Open(path, new ReadReport(Warn, Show));

        // As templates, different warnings are not taken for repeats of one.
        void Warn(string message) => log.Warning(message.TrimEnd('.').Replace("{", "{{").Replace("}", "}}"));

        void Show(string step, double fraction)
        {
            if (Environment.TickCount64 < due)
                return;
            due = Environment.TickCount64 + pause;
            log.Information("{Step:l} {File:l}: {Percent:0}%", step, Path.GetFileName(path), 100 * fraction);
        }
    }
}
