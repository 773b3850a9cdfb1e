using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>A table's usable amplitudes and weights, one sample for each combination of some keys.</summary>
internal sealed class TableSamples
{
    private readonly EegTable _table;
    private readonly RowGroups _groups;
    private readonly TableColumn[] _keys;

    /// <param name="table">The table.</param>
    /// <param name="keys">The columns that tell the samples apart.</param>
    /// <param name="amplitude">The column of values.</param>
    /// <param name="weight">The column of weights; null for all 1.</param>
    /// <param name="label">A further column in which a row needs a value.</param>
    public TableSamples(EegTable table, IEnumerable<string> keys, string amplitude, string? weight = null, TableColumn? label = null)
    {
        (_table, _keys, Warnings) = (table, [.. keys.Select(key => table.Require(key))], [.. table.Warnings]);
        var values = table.Require(amplitude, " of amplitudes");
        var weights = weight is null ? null : table.Require(weight, " of weights");
        Array.ForEach(table.Those([TableKeys.Time]), table.RefuseStrayText);

        _groups = new RowGroups(_keys.Aggregate(table.Rows, WithValueIn), _keys);
        (Rows, Starts, Values) = ([.. _groups.Rows], new int[_groups.Count + 1], table.NumbersOf(values, _groups.Rows));
        Weights = weights is null ? Enumerable.Repeat(1.0, Rows.Length).ToArray() : table.NumbersOf(weights, Rows);
        if (Array.FindIndex(Weights, w => w is < 0 or double.PositiveInfinity) is >= 0 and var bad)
            throw table.Error(Rows[bad], weights!, $"but a weight cannot be {(Weights[bad] < 0 ? "negative" : "infinite")}.");

        DropUnusable(label);
        CheckForRepeats();
        Array.ForEach(table.Those(TableKeys.Hierarchy), CheckSpelling);
        TableColumn?[] needed = [values, weights, label, .. _keys];
        if (Starts[^1] < table.Count)
            ReportMissing(needed.OfType<TableColumn>().Where(column => table.Rows.Any(row => column.IsMissing(row))));
    }

    public int Count => _groups.Count;

    public List<string> Warnings { get; }

    /// <summary>Where each sample starts in the three arrays below, and last where they end.</summary>
    public int[] Starts { get; }

    public double[] Values { get; }

    public double[] Weights { get; }

    public int[] Rows { get; }

    public Range this[int sample] => Starts[sample]..Starts[sample + 1];

    public string[] KeysOf(int sample)
    {
        var row = _groups[sample][0];
        return Array.ConvertAll(_keys, key => key.Text(row));
    }

    private static int[] WithValueIn(int[] rows, TableColumn key) =>
        key.Codes.Contains(0) ? Array.FindAll(rows, row => !key.IsMissing(row)) : rows;

    // They mean that the table has a key that we do not know, such as a session or a channel.
    private void CheckForRepeats()
    {
        string[] keys = [.. TableKeys.Hierarchy, _table.AxisName];
        if (Starts[^1] - RowGroups.CountOf(Rows[..Starts[^1]], _table.Those(keys)) is > 0 and var repeats)
        {
            Warnings.Add(Invariant($"The keys of an earlier row come again in {repeats:N0} of {_table.Count:N0} rows, which are pooled. ")
                + $"Only these columns keep rows apart: {string.Join(", ", keys)}.");
        }
    }

    private void CheckSpelling(TableColumn key)
    {
        var alike = key.Labels.Skip(1)
            .GroupBy(label => label.Number is { } number and not double.NaN ? Numbers.ToText(number) : label.Text.ToUpperInvariant());
        if (alike.Select(labels => labels.ToList()).FirstOrDefault(labels => labels.Count > 1) is [var first, var second, ..])
            Warnings.Add($"Column '{key.Name}' has both '{first.Text}' and '{second.Text}'. If they are one, spell them alike.");
    }

    private void DropUnusable(TableColumn? label)
    {
        var kept = 0;
        for (var sample = 0; sample < Count; sample++)
        {
            for (var i = _groups.Starts[sample]; i < _groups.Starts[sample + 1]; i++)
            {
                (Rows[kept], Values[kept], Weights[kept]) = (Rows[i], Values[i], Weights[i]);
                kept += double.IsFinite(Values[i]) && !double.IsNaN(Weights[i]) && label?.IsMissing(Rows[i]) != true ? 1 : 0;
            }

            Starts[sample + 1] = kept;
        }
    }

    private void ReportMissing(IEnumerable<TableColumn> columns)
    {
        var names = Spelling.List(columns.Select(column => $"'{column.Name}'").Distinct());
        var cause = names is "" ? "an infinite amplitude" : $"a missing value in {names}";
        if (Starts[^1] == 0)
            throw new InputException($"Every selected row of {_table.Name} has {cause}, so nothing is left.");
        Warnings.Add(Invariant($"Left out {_table.Count - Starts[^1]:N0} of {_table.Count:N0} rows for {cause}."));
    }
}
