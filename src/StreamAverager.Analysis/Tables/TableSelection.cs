using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>Picks the rows of a long table in which a column has one of some values, or has none of them.</summary>
internal static class TableSelection
{
    public static EegTable Apply(EegTable table, string name, string values, bool keep)
    {
        var column = table.Require(name);
        // A label may have a comma of its own.
        var choices = Array.ConvertAll(column.Labels.Any(label => label.Text == values) ? [values] : values.Split(','), ValueChoice.Parse);
        if (!TableKeys.Hierarchy.Contains(TableKeys.Plain(name)) && Array.Exists(choices, choice => choice.IsRange))
            table.RefuseStrayText(column);

        bool[] chosen = [.. column.Labels.Select(label => Array.Exists(choices, choice => choice.Holds(label)) == keep)];
        var rows = Array.FindAll(table.Rows, column.HasLabels ? row => chosen[column.Codes[row]] : row =>
            Holds(column.Number(row)) == keep);
        if (rows.Length == 0)
        {
            throw new InputException(
                $"The selection {name}{(keep ? "=" : "!=")}{values} leaves no rows of {table.Name}. "
                + $"Before it, {Describe(table, column, choices[0])}.");
        }

        var absent = choices.Where(choice => column.HasLabels && !column.Labels.Any(choice.Holds));
        var warnings = absent.Select(choice => $"No row has {name}={choice.Text}.");
        return table.With(rows, warnings.Concat(choices.SelectMany(choice => DoubtsAbout(choice, column))));

        bool Holds(double? number)
        {
            foreach (var choice in choices)
            {
                if (choice.Holds(number))
                    return true;
            }

            return false;
        }
    }

    /// <summary>Milliseconds given for seconds still select some rows, and the result would look right.</summary>
    public static IEnumerable<string> DoubtsAbout(ValueChoice range, TableColumn column)
    {
        if (!range.IsRange || TableKeys.Plain(column.Name) != TableKeys.Time)
            yield break;

        var times = column.Labels.Select(label => label.Number ?? double.NaN).Where(double.IsFinite).DefaultIfEmpty().ToList();
        if (new[] { range.From, range.To }.Any(end => double.IsFinite(end) && Math.Abs(end) > 10 * Math.Max(times.Max(Math.Abs), 1)))
            yield return Invariant($"{range.Text} reaches far beyond the times, {times.Min()} to {times.Max()}. Is it in their unit?");
    }

    private static string Describe(EegTable table, TableColumn column, ValueChoice wanted)
    {
        var present = table.Rows.Where(row => !column.IsMissing(row)).DistinctBy(column.Text).ToList();
        if (present.Count < 10 || double.IsNaN(wanted.From) || present.Exists(row => column.Number(row) is null))
            return $"'{column.Name}' has {Spelling.List(table.Rows.Select(column.Text).Distinct())}";

        var numbers = table.NumbersOf(column, [.. present]);
        var nearest = numbers.MinBy(number => Math.Min(Math.Abs(number - wanted.From), Math.Abs(number - wanted.To)));
        return wanted.From > wanted.To
            ? Invariant($"'{column.Name}' runs from {numbers.Min()} to {numbers.Max()}. Give the lower end of a range first")
            : Invariant($"'{column.Name}' runs from {numbers.Min()} to {numbers.Max()}, and the nearest value is {nearest}");
    }
}
