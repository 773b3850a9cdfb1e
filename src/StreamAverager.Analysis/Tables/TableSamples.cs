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
        TableColumn? values = table.Require(amplitude, " of amplitudes"), weights = weight is null ? null : table.Require(weight, " of weights");
        CheckTimes();

        _groups = new RowGroups(_keys.Aggregate(table.Rows, WithValueIn), _keys);
        (Rows, Starts, Values) = ([.. _groups.Rows], new int[_groups.Count + 1], table.NumbersOf(values, _groups.Rows));
        Weights = weights is null ? [.. Enumerable.Repeat(1.0, Rows.Length)] : table.NumbersOf(weights, Rows);
        if (Array.FindIndex(Weights, w => w is < 0 or double.PositiveInfinity) is >= 0 and var bad)
            throw table.Error(Rows[bad], weights!, $"but a weight cannot be {(Weights[bad] < 0 ? "negative" : "infinite")}. Use 0 or more.");

        DropUnusable(label);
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

    /// <summary>Warns if an epoch is in a sample twice, which means that the table has a key that we do not know.</summary>
    public void CheckEachEpochOnce()
    {
        if (_groups.RepeatsOf(_table.Require(TableKeys.Epoch)) is > 0 and var repeats)
        {
            Warnings.Add(Invariant($"{repeats:N0} rows repeat the keys of another row, and are taken as further epochs. ")
                + $"Only columns called {string.Join(", ", TableKeys.Hierarchy)} and {_table.AxisName} keep rows apart.");
        }
    }

    private static int[] WithValueIn(int[] rows, TableColumn key) => key.Codes.Contains(0) ? Array.FindAll(rows, row => !key.IsMissing(row)) : rows;

    // One mistyped time would otherwise be a time of its own.
    private void CheckTimes()
    {
        if (_table.Has(TableKeys.Time) && _table.Require(TableKeys.Time) is var time
            && time.Labels.Any(label => label.Number is null) && time.Labels.Skip(1).Any(label => label.Number is not null))
        {
            _table.NumbersOf(time, _table.Rows);
        }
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
