using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Reads the CSV half of an ERP set. Rows and columns may be in any order, since a spreadsheet may have sorted them.</summary>
public sealed class ErpTable
{
    private readonly TableReader _table;
    private readonly int _condition, _sensor, _point, _count;
    private readonly int? _update;
    private readonly int?[] _parts;
    private readonly AxisKind _kind;
    private readonly OrderedDictionary<string, Rows> _conditions = [];
    private readonly OrderedDictionary<string, int> _sensors = [], _features = [];

    private ErpTable(TableReader table)
    {
        if (table.Find("average") is null && table.Find("epoch") is not null)
            throw new InputException($"{table.Path} holds single epochs and has no column 'average'. Give the file of an average box.");

        if (table.Columns is [var only] && (ErpSetFile.IsErplab(only) || only.EndsWith(".csv", StringComparison.OrdinalIgnoreCase)))
            throw new InputException($"{table.Path} is a list of files and not an ERP set. Give it with --list.");

        (_table, _update) = (table, table.Find("update"));
        _kind = Enum.GetValues<AxisKind>().FirstOrDefault(kind => table.Find(kind.ToString()) is not null);
        _parts = [table.Require("average"), table.Find("se"), table.Find("ci_low"), table.Find("ci_up")];
        (_condition, _sensor, _count) = (table.Require("condition"), table.Require("sensor"), table.Require("n"));
        _point = table.Require(_kind.ToString().ToLowerInvariant());
    }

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

    /// <summary>Of a file that keeps all updates, reads the last of each condition.</summary>
    /// <param name="path">The CSV.</param>
    /// <param name="channelOrder">The order in which to give the channels. Any others follow.</param>
    /// <param name="rate">The sampling rate, if it is known.</param>
    internal static ErpSet Read(string path, IReadOnlyList<string> channelOrder, double? rate)
    {
        using var reader = TableReader.Open(path);
        if (MapTable.IsOne(reader))
            return MapTable.Read(reader, channelOrder, rate);
        var table = new ErpTable(reader);
        while (reader.Read())
            table.ReadRow();
        return table._conditions.Count > 0
            ? table.ToSet(channelOrder, rate)
            : throw new EmptySetException(path);
    }

    internal static int IndexIn(OrderedDictionary<string, int> names, string name) =>
        names.TryAdd(name, names.Count) ? names.Count - 1 : names[name];

    // A spreadsheet may have rounded the times, so a rate that they bear out is preferred to the one that they give.
    internal static double RateOf(double[] times, double? stated)
    {
        if (times.Length < 2)
            return stated ?? 0;
        var measured = (times.Length - 1) / (times[^1] - times[0]);
        return new[] { stated ?? 0, Math.Round(measured) }.FirstOrDefault(rate => Math.Abs(rate - measured) < 1e-3 * measured, measured);
    }

    private void ReadRow()
    {
        var (name, update) = (_table.Text(_condition), _update is { } column ? Count(column) : 0);
        if (!_conditions.TryGetValue(name, out var rows) || update > rows.Update)
            _conditions[name] = rows = new Rows(update, Count(_count));
        if (update < rows.Update)
            return;

        var point = _kind == AxisKind.Feature ? IndexIn(_features, _table.Text(_point)) : _table.Number(_point);
        if (!double.IsFinite(point))
            throw _table.Error($"column '{_table.Columns[_point]}' needs a number.");
        if (Count(_count) != rows.Count)
            throw _table.Error(Invariant($"column 'n' holds {Count(_count)}, but earlier rows of '{name}' have {rows.Count}."));
        if (!rows.Cells.TryAdd((IndexIn(_sensors, _table.Text(_sensor)), point), (Part(0), Part(1), Part(2), Part(3))))
        {
            throw _table.Error(
                $"'{name}' has a second row for {_table.Text(_sensor)} at {_table.Span(_point)}. Keep each set in a file of its own.");
        }
    }

    private double Part(int part) => _parts[part] is { } column ? _table.Number(column) : double.NaN;

    private long Count(int column) => _table.Number(column) is var number && ErpCondition.IsCount(number)
        ? (long)number
        : throw _table.Error(
            $"column '{_table.Columns[column]}' holds '{_table.Span(column)}', but needs a whole number that is not negative.");

    private ErpSet ToSet(IReadOnlyList<string> channelOrder, double? rate)
    {
        var cells = _conditions.Values.SelectMany(rows => rows.Cells.Keys);
        var used = cells.Select(cell => cell.Sensor).Distinct().Order().Select(sensor => _sensors.GetAt(sensor).Key).ToList();
        string[] channels = [.. channelOrder.Intersect(used).Union(used)];
        double[] points = [.. cells.Select(cell => cell.Point).Distinct().Order()];
        var axis = _kind switch
        {
            AxisKind.Time => Axis.OfTime(points, RateOf(points, rate)),
            AxisKind.Frequency => Axis.OfFrequency(points),
            _ => Axis.OfFeatures([.. points.Select(Spell)]),
        };
        return new ErpSet(channels, axis, [.. _conditions.Select(pair => ToCondition(pair.Key, pair.Value, channels, points))]);
    }

    private ErpCondition ToCondition(string name, Rows rows, string[] channels, double[] points)
    {
        var cells = (from point in points from channel in channels select Cell(channel, point)).ToList();
        var hasLimits = cells.Exists(cell => !double.IsNaN(cell.Low));
        return new ErpCondition(name, rows.Count, [.. cells.Select(cell => cell.Mean)])
        {
            Error = hasLimits || cells.Exists(cell => !double.IsNaN(cell.Error)) ? [.. cells.Select(cell => cell.Error)] : [],
            Low = hasLimits ? [.. cells.Select(cell => cell.Low)] : [],
            Up = hasLimits ? [.. cells.Select(cell => cell.Up)] : [],
        };

        (double Mean, double Error, double Low, double Up) Cell(string channel, double point) =>
            rows.Cells.TryGetValue((_sensors[channel], point), out var cell) ? cell : throw new InputException(
                $"{_table.Path} has no row for '{name}' at sensor {channel} and {_table.Columns[_point]} {Spell(point)}. "
                + "Every condition needs the same sensors and points. Was the file cut short?");
    }

    private string Spell(double point) => _kind == AxisKind.Feature ? _features.GetAt((int)point).Key : Numbers.ToText(point);

    /// <summary>The rows of one update of one condition.</summary>
    private sealed record Rows(long Update, long Count)
    {
        public Dictionary<(int Sensor, double Point), (double Mean, double Error, double Low, double Up)> Cells { get; } = [];
    }
}
