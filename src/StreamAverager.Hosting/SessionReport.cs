using System.Net;
using StreamAverager.Analysis;
using StreamAverager.Monitor;

namespace StreamAverager.Hosting;

/// <summary>Writes the report of a session that has ended. It can be made again, so a failure is only a warning.</summary>
internal static class SessionReport
{
    public static void Write(Session session, RunStatus status, LocsFile? locs)
    {
        try
        {
            var report = session.ErpSets.Select(set => TryReport(set, locs)).FirstOrDefault(report => report is not null);
            OutputFile.Save(session.ReportPath, report is null ? page => WriteSummary(page, status) : report.Write);
            session.Log.Information("Wrote {Path:l}", Path.GetFullPath(session.ReportPath));
        }
        catch (Exception error) when (Files.IsFailure(error) || error is InputException)
        {
            session.Log.Warning("Cannot write {Path:l}: {Cause:l} 'streamavg report' makes it later", session.ReportPath, error.Message);
        }
    }

    // A set may be empty, or be a table of every update.
    private static Report? TryReport(string set, LocsFile? locs)
    {
        try
        {
            return Report.OfSets([set], new GrandAverageOptions(), locs);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static void WriteSummary(TextWriter page, RunStatus status) => page.Write(
        "<!doctype html>\n<meta charset=\"utf-8\">\n<title>Session</title>\n<h1>This session has no averages to draw</h1>\n"
        + $"<pre>{WebUtility.HtmlEncode(string.Join('\n', RunSummary.Lines(status)))}</pre>\n");
}
