using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>The R package's table of records: Task, Subject and Time, and a column for each electrode.</summary>
public static class PerpTable
{
    /// <summary>The columns ahead of the electrodes.</summary>
    public static IReadOnlyList<string> Keys { get; } = ["Task", "Subject", "Time"];

    internal static void Read(string path, PerpInput input, PerpDataBuilder study)
    {
        using var table = TableReader.Open(path);
        var (task, subject, time) = (table.Require("Task"), table.Require("Subject"), table.Require("Time"));
        // A column with no name holds R's or pandas' row numbers.
        var electrodes = Enumerable.Range(0, table.Columns.Count)
            .Where(i => i != task && i != subject && i != time && table.Columns[i].Length > 0)
            .ToArray();
        if (electrodes.Length == 0)
            throw new InputException($"{table.Path} has no electrodes. After Task, Subject and Time it needs a column for each.");

        var skipped = Array.ConvertAll(electrodes, i => input.Exclude.Contains(table.Columns[i], StringComparer.OrdinalIgnoreCase));
        var blocks = new OrderedDictionary<(string Subject, string Task), List<Row>>();
        while (table.Read())
        {
            var key = (table.Name(subject), table.Name(task));
            var row = new Row(table.Number(time), table.Line, new double[electrodes.Length]);
            if (!double.IsFinite(row.Time))
                throw table.Error("the row has no Time.");
            for (var i = 0; i < electrodes.Length; i++)
                row.Values[i] = skipped[i] ? double.NaN : Value(table, electrodes[i]);
            if (!blocks.TryGetValue(key, out var rows))
                blocks.Add(key, rows = []);
            rows.Add(row);
        }

        foreach (var (key, rows) in blocks)
        {
            rows.Sort((a, b) => (a.Time, a.Line).CompareTo((b.Time, b.Line)));
            foreach (var (first, again) in rows.Zip(rows.Skip(1)).Where(pair => pair.First.Time == pair.Second.Time))
            {
                throw new InputException(Invariant($"{table.Path}, line {again.Line}: subject '{key.Subject}', task '{key.Task}' and time ")
                    + Invariant($"{again.Time} repeat line {first.Line}. Each needs one row: average the trials first."));
            }

            var times = rows.ConvertAll(row => input.Milliseconds ? row.Time / 1000 : row.Time);
            var waves = Numerics.Waves.Transpose(rows.ConvertAll(row => row.Values));
            study.Add(key.Subject, key.Task, times, electrodes.Select(i => table.Columns[i]).Zip(waves));
            rows.Clear();
        }
    }

    /// <summary>A cell that names a subject, a task or the like, and so cannot be empty.</summary>
    internal static string Name(this TableReader table, int column) =>
        table.Text(column) is { Length: > 0 } name ? name : throw table.Error($"the row has no {table.Columns[column]}.");

    private static double Value(TableReader table, int column) => table.TryNumber(column, out var value)
        ? value
        : throw table.Error($"column '{table.Columns[column]}' holds '{table.Span(column)}', which is not a number. "
            + "If the column is not an electrode, leave it out with --exclude.");

    private readonly record struct Row(double Time, int Line, double[] Values);
}
