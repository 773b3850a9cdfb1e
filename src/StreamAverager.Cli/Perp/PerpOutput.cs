using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

/// <summary>The tables and messages that several of the perp commands write.</summary>
internal static class PerpOutput
{
    /// <summary>Shows each long step as it begins, and lets Ctrl-C end the work there.</summary>
    public static Action<string> Progress(this Terminal terminal, CancellationToken stop) => step =>
    {
        stop.ThrowIfCancellationRequested();
        terminal.Note(step);
    };

    public static void PrintBasis(Terminal terminal, string? path, PerpBasis basis) =>
        ResultTable.Print(terminal, path, ["Time", .. basis.Names], table =>
        {
            foreach (var (point, time) in basis.Times!.Index())
            {
                table.Number(time);
                foreach (var wave in basis.Waves)
                    table.Number(wave[point]);
                table.EndRow();
            }
        });

    /// <summary>Prints records as the commands read them, under the times, tasks and electrodes of <paramref name="study"/>.</summary>
    public static void PrintRecords(
        Terminal terminal, string? path, PerpData study, IEnumerable<PerpSubject> subjects, CancellationToken stop) =>
        ResultTable.Print(terminal, path, [.. PerpTable.Keys, .. study.Electrodes], table =>
        {
            var blocks = subjects.SelectMany(subject => study.Tasks.Zip(subject.Records, (task, records) => (subject.Name, task, records)));
            foreach (var (subject, task, records) in blocks)
            {
                stop.ThrowIfCancellationRequested();
                foreach (var (point, time) in study.Times.Index())
                {
                    table.Text(task).Text(subject).Number(time);
                    foreach (var record in records)
                        table.Number(record?[point] ?? double.NaN);
                    table.EndRow();
                }
            }
        });
}
