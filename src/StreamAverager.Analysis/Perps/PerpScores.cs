using MathNet.Numerics.Statistics;
using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>Scores across subjects. The R package calls their sample SD the across-person SD, or APSD.</summary>
public sealed record ScoreSummary(double Mean, double Deviation, int Count)
{
    /// <summary>The standard error of the mean.</summary>
    public double Error => Deviation / Math.Sqrt(Count);

    /// <summary>The mean over its error.</summary>
    public double T => Mean / Error;

    /// <summary>Summarises one score from each subject.</summary>
    public static ScoreSummary Of(IEnumerable<double> scores)
    {
        var running = new RunningStatistics(scores);
        return new(running.Mean, running.StandardDeviation, (int)running.Count);
    }
}

/// <summary>A study's scores, by their names.</summary>
public sealed class PerpScores
{
    private readonly Dictionary<(string Task, string Electrode, string Term), Dictionary<string, double>> _cells = [];

    /// <summary>Gathers scores, and refuses two for one cell.</summary>
    public PerpScores(IEnumerable<PerpScore> scores)
    {
        // As in the records, Cz and CZ are one electrode.
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (task, subject, label, term, estimate, _) in scores)
        {
            var electrode = spellings.TryAdd(label, label) ? label : spellings[label];
            if (!_cells.TryGetValue((task, electrode, term), out var cell))
                _cells.Add((task, electrode, term), cell = []);
            if (!cell.TryAdd(subject, estimate))
                throw new InputException($"Subject '{subject}' has two scores for '{term}' in task '{task}' at '{electrode}'. Remove one.");
        }

        Tasks = [.. _cells.Keys.Select(key => key.Task).Distinct()];
        Electrodes = [.. _cells.Keys.Select(key => key.Electrode).Distinct()];
        Terms = [.. _cells.Keys.Select(key => key.Term).Distinct()];
        Subjects = [.. _cells.Values.SelectMany(cell => cell.Keys).Distinct()];
    }

    /// <summary>In the order in which they first appear.</summary>
    public IReadOnlyList<string> Tasks { get; }

    /// <summary>In the order in which they first appear.</summary>
    public IReadOnlyList<string> Electrodes { get; }

    /// <summary>The components.</summary>
    public IReadOnlyList<string> Terms { get; }

    internal IReadOnlyList<string> Subjects { get; }

    /// <summary>The mean over subjects for each task, electrode and component.</summary>
    public IEnumerable<(string Task, string Electrode, string Term, ScoreSummary Summary)> Means =>
        from task in Tasks
        from electrode in Electrodes
        from term in Terms
        select (task, electrode, term, ScoreSummary.Of(Of(task, electrode, term).Values));

    /// <summary>Reads what <c>perp score</c> or the R package wrote. A row without an estimate stands for a missing electrode.</summary>
    public static PerpScores Read(string path)
    {
        using var table = TableReader.Open(path);
        var scores = new PerpScores(Rows(table));
        return scores.Subjects.Count > 0 ? scores : throw new InputException($"{path} has no scores.");
    }

    /// <summary>The score of each subject who has one.</summary>
    public IReadOnlyDictionary<string, double> Of(string task, string electrode, string term) =>
        _cells.GetValueOrDefault((task, electrode, term)) ?? [];

    private static IEnumerable<PerpScore> Rows(TableReader table)
    {
        var estimate = table.Find("estimate")
            ?? throw new InputException($"{table.Path} has no column 'estimate'. Give the table of scores that 'perp score' writes.");
        var (task, subject) = (table.Require("Task"), table.Require("Subject"));
        var (electrode, term) = (table.Require("Electrode"), table.Require("term"));
        while (table.Read())
        {
            var value = table.Number(estimate);
            if (double.IsInfinity(value))
                throw table.Error("the estimate is infinite. Correct it, or make it NA.");
            if (!double.IsNaN(value))
                yield return new(table.Name(task), table.Name(subject), table.Name(electrode), table.Name(term), value);
        }
    }
}
