using Serilog;

namespace StreamAverager.Hosting;

/// <summary>Opens a recording, with its warnings and progress going to the log.</summary>
public static class Recordings
{
    /// <summary>Logs the progress after each pause.</summary>
    public static IRecording Open(string path, ILogger log, TimeSpan progressPause) =>
        Recording.Open(path, ReportOn(path, log, progressPause));

    /// <summary>A report on reading a file, which goes to the log.</summary>
    public static ReadReport ReportOn(string path, ILogger log, TimeSpan progressPause)
    {
        var pause = progressPause.TotalMilliseconds;
        var due = Environment.TickCount64 + pause;
        return new ReadReport(log.Warn, Show) { Inform = note => log.Information("{Note:l}", note) };

        void Show(string step, double fraction)
        {
            if (Environment.TickCount64 < due)
                return;
            due = Environment.TickCount64 + pause;
            log.Information("{Step:l} {File:l}: {Percent:0}%", step, Path.GetFileName(path), 100 * fraction);
        }
    }
}
