using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>The values that stand out among the epochs at their time point, as diegr's outliers_epoch defines them.</summary>
public sealed class TableOutliers
{
    private TableOutliers(
        IReadOnlyList<string> keyColumns, IReadOnlyList<OutlierEpoch> epochs, EegTable points, IReadOnlyList<string> warnings) =>
        (KeyColumns, Epochs, Points, Warnings) = (keyColumns, epochs, points, warnings);

    /// <summary>Those of group, subject, sensor and condition that the table has, and then epoch.</summary>
    public IReadOnlyList<string> KeyColumns { get; }

    /// <summary>The epochs with any, sorted by their keys.</summary>
    public IReadOnlyList<OutlierEpoch> Epochs { get; }

    /// <summary>The flagged rows, in the table's order.</summary>
    public EegTable Points { get; }

    /// <summary>What someone who uses them should know, such as that rows were left out.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Finds the outliers, separately for each group, subject, sensor, condition and time.</summary>
    /// <param name="table">The values.</param>
    /// <param name="rule">By default, 1.5 interquartile ranges beyond the hinges.</param>
    /// <param name="amplitude">The column to judge.</param>
    /// <exception cref="InputException">A column is missing or holds text.</exception>
    public static TableOutliers Of(EegTable table, OutlierRule? rule = null, string amplitude = "signal")
    {
        rule ??= new();
        if (rule is not { KIqr: >= 0, KMad: >= 0, P: >= 0.5 and <= 1 })
            throw new ArgumentOutOfRangeException(nameof(rule), "KIqr and KMad must be 0 or more, and P from 0.5 to 1.");

        var epoch = table.Require(TableKeys.Epoch, ", and outliers are found among epochs");
        string[] keys = [.. TableKeys.Hierarchy.Where(table.Has)];
        var samples = new TableSamples(table, [.. keys[..^1], table.AxisName], amplitude, label: epoch);
        var flagged = Flag(samples, rule);
        var columns = table.Those(keys);
        var groups = new RowGroups(flagged, columns);
        var epochs = Enumerable.Range(0, groups.Count).Select(i => (Row: groups[i][0], groups[i].Length)).ToList();
        var ranks = Array.ConvertAll(columns, RanksOf);
        epochs.Sort((a, b) => Compare(a.Row, b.Row));
        return new TableOutliers(
            keys,
            epochs.ConvertAll(each => new OutlierEpoch(Array.ConvertAll(columns, column => column.Text(each.Row)), each.Length)),
            table.With(flagged),
            samples.Warnings);

        int Compare(int a, int b)
        {
            var order = 0;
            for (var i = 0; i < columns.Length && order == 0; i++)
                order = ranks[i][columns[i].Codes[a]] - ranks[i][columns[i].Codes[b]];
            return order;
        }
    }

    private static int[] Flag(TableSamples samples, OutlierRule rule)
    {
        var (flagged, sorted) = (new List<int>(), (double[])samples.Values.Clone());
        for (var sample = 0; sample < samples.Count; sample++)
        {
            var values = sorted.AsSpan(samples[sample]);
            if (values.IsEmpty)
                continue;
            values.Sort();
            var fences = rule.FencesOf(values);
            for (var i = samples.Starts[sample]; i < samples.Starts[sample + 1]; i++)
            {
                if (fences.Exclude(samples.Values[i]))
                    flagged.Add(samples.Rows[i]);
            }
        }

        flagged.Sort();
        return [.. flagged];
    }

    // As R sorts them: a column of numbers by value, and any other as text.
    private static int[] RanksOf(TableColumn column)
    {
        var labels = column.Labels;
        var isNumeric = labels.All(label => label.Number is not null);
        var order = Enumerable.Range(0, labels.Count).ToList();
        order.Sort((a, b) => isNumeric
            ? Nullable.Compare(labels[a].Number, labels[b].Number)
            : string.CompareOrdinal(labels[a].Text, labels[b].Text));
        var ranks = new int[labels.Count];
        for (var rank = 0; rank < ranks.Length; rank++)
            ranks[order[rank]] = rank;
        return ranks;
    }
}
