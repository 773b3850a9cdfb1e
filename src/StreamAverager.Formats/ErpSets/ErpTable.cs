using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Reads the CSV half of an ERP set. Rows and columns may be in any order, since a spreadsheet may have sorted them.</summary>
internal sealed class ErpTable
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
    public static ErpSet Read(string path, IReadOnlyList<string> channelOrder, double? rate)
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

    public static int IndexIn(OrderedDictionary<string, int> names, string name) =>
        names.TryGetValue(name, out var index) ? index : names[name] = names.Count;

    // A spreadsheet may have rounded the times, so a rate that they bear out is preferred to the one that they give.
    public static double RateOf(double[] times, double? stated)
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

        var sensor = IndexIn(_sensors, _table.Text(_sensor));
        if (!rows.TryAdd(new(sensor, point, Part(0), Part(1), Part(2), Part(3))))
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
        var (isUsed, known) = (new bool[_sensors.Count], new HashSet<double>());
        foreach (var rows in _conditions.Values)
        {
            foreach (var cell in rows.Cells)
            {
                isUsed[cell.Sensor] = true;
                known.Add(cell.Point);
            }
        }

        var used = _sensors.Keys.Where((_, sensor) => isUsed[sensor]).ToList();
        string[] channels = [.. channelOrder.Intersect(used).Union(used)];
        double[] points = [.. known.Order()];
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
        if (rows.Cells.Count < (long)channels.Length * points.Length)
        {
            var places = rows.Places;
            var gap = points.SelectMany(_ => channels, (point, channel) => (Channel: channel, Point: point))
                .First(place => !places.Contains((_sensors[place.Channel], place.Point)));
            throw new InputException(
                $"{_table.Path} has no row for '{name}' at sensor {gap.Channel} and {_table.Columns[_point]} {Spell(gap.Point)}. "
                + "Every condition needs the same sensors and points. Was the file cut short?");
        }

        int[] columns = [.. _sensors.Keys.Select(sensor => Array.IndexOf(channels, sensor))];
        var average = ErpCondition.Blank(
            rows.Cells.Count, withInterval: true) with
        { Name = name, Count = rows.Count, Accepted = rows.Count };
        var (hasError, hasLimits) = (false, false);
        foreach (var cell in rows.Cells)
        {
            var at = (points.AsSpan().BinarySearch(cell.Point) * channels.Length) + columns[cell.Sensor];
            (average.Mean[at], average.Error[at], average.Low[at], average.Up[at]) = (cell.Mean, cell.Error, cell.Low, cell.Up);
            (hasError, hasLimits) = (hasError || !double.IsNaN(cell.Error), hasLimits || !double.IsNaN(cell.Low));
        }

        return hasLimits ? average : average with { Error = hasError ? average.Error : [], Low = [], Up = [] };
    }

    private string Spell(double point) => _kind == AxisKind.Feature ? _features.GetAt((int)point).Key : Numbers.ToText(point);

    private readonly record struct Cell(int Sensor, double Point, double Mean, double Error, double Low, double Up);

    /// <summary>The rows of one update of one condition.</summary>
    private sealed class Rows(long update, long count)
    {
        private HashSet<(int, double)>? _places;

        public long Update => update;

        public long Count => count;

        public List<Cell> Cells { get; } = [];

        public HashSet<(int Sensor, double Point)> Places => _places ??= [.. Cells.Select(cell => (cell.Sensor, cell.Point))];

        /// <summary>False if the place is taken. Rows that rise as we write them cannot repeat, which spares looking each up.</summary>
        public bool TryAdd(Cell cell)
        {
            var rises = _places is null
                && (Cells is not [.., var last] || (cell.Sensor, cell.Point).CompareTo((last.Sensor, last.Point)) > 0);
            if (!rises && !Places.Add((cell.Sensor, cell.Point)))
                return false;
            Cells.Add(cell);
            return true;
        }
    }
}
