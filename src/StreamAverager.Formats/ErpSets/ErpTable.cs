using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Reads the CSV half of an ERP set.</summary>
internal static class ErpTable
{
    /// <summary>Whether a file is a table of averages, going by its header.</summary>
    public static bool IsOne(string path)
    {
        try
        {
            using var table = TableReader.Open(path);
            return table.Find("average") is not null && table.Find("sensor") is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <param name="path">The CSV.</param>
    /// <param name="channelOrder">The order in which to give the channels. Any others follow.</param>
    /// <param name="rate">The sampling rate, if it is known.</param>
    public static ErpSet Read(string path, IReadOnlyList<string> channelOrder, double? rate)
    {
        using var table = TableReader.Open(path);
        if (MapTable.IsOne(table))
            return MapTable.Read(table, channelOrder, rate);
        RefuseOthers(table);

        var kind = Enum.GetValues<AxisKind>().FirstOrDefault(kind => table.Find(kind.ToString()) is not null);
        int?[] parts = [table.Require("average"), table.Find("se"), table.Find("ci_low"), table.Find("ci_up")];
        var point = table.Require(kind.ToString().ToLowerInvariant());
        var features = new RepeatingColumn<string>(table, point, table.Text);
        Func<int, double>? pointOf = kind == AxisKind.Feature ? _ => features.Read() : null;
        var rows = new SetRows(table, frequency: null, point, [.. parts.OfType<int>()], pointOf);
        if (rows.Conditions is [])
            throw new EmptySetException(path);

        var grid = rows.Arrange(channelOrder);
        var (channels, points) = (grid.Channels.Values, grid.Points.Values);
        var axis = kind switch
        {
            AxisKind.Time => Axis.OfTime(points, RateOf(points, rate)),
            AxisKind.Frequency => Axis.OfFrequency(points),
            _ => Axis.OfFeatures([.. points.Select(Spell)]),
        };
        return new ErpSet(channels, axis, rows.Conditions.ConvertAll(condition => grid.GapIn(condition) is not { } gap
            ? ToCondition(condition, grid, parts)
            : throw new InputException(
                $"{path} has no row for '{condition.Name}' at sensor {channels[gap.Sensor]} and {table.Columns[point]} "
                + $"{Spell(points[gap.Point])}. Every condition needs the same sensors and points. Was the file cut short?")));

        string Spell(double value) => kind == AxisKind.Feature ? features.Values[(int)value] : Numbers.ToText(value);
    }

    // A spreadsheet may have rounded the times, so a rate that they bear out is preferred to the one that they give.
    public static double RateOf(double[] times, double? stated)
    {
        if (times.Length < 2)
            return stated ?? 0;
        var measured = (times.Length - 1) / (times[^1] - times[0]);
        return new[] { stated ?? 0, Math.Round(measured) }.FirstOrDefault(rate => Math.Abs(rate - measured) < 1e-3 * measured, measured);
    }

    private static void RefuseOthers(TableReader table)
    {
        if (table.Find("average") is null && table.Find("epoch") is not null)
            throw new InputException($"{table.Path} holds single epochs and has no column 'average'. Give the file of an average box.");
        if (table.Columns is [var only] && (ErpSetFile.IsErplab(only) || only.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)))
            throw new InputException($"{table.Path} is a list of files and not an ERP set. Give it with --list.");
    }

    private static ErpCondition ToCondition(SetRows.Condition rows, SetGrid grid, int?[] parts)
    {
        var (mean, error, low) = (Part(0), Part(1), Part(2));
        var average = new ErpCondition(rows.Name, rows.Count, mean) { Accepted = rows.Count };
        return HasAny(low) ? average with { Error = OrBlank(error), Low = low, Up = OrBlank(Part(3)) }
            : HasAny(error) ? average with { Error = error }
            : average;

        double[] Part(int part) =>
            parts[part] is not null && parts[..part].Count(each => each is not null) is var at ? grid.Matrix(rows, at..(at + 1)) : [];

        double[] OrBlank(double[] values) => values.Length > 0 ? values : [.. Enumerable.Repeat(double.NaN, mean.Length)];

        static bool HasAny(double[] values) => values.AsSpan().ContainsAnyExcept(double.NaN);
    }
}
