using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>The CSV half of a set of time-frequency maps. Rows and columns are read in any order.</summary>
internal sealed class MapTable
{
    private readonly TableReader _table;
    private readonly int _condition, _sensor, _frequency, _time, _count, _power, _coherence;
    private readonly int? _update;
    private readonly OrderedDictionary<string, Rows> _conditions = [];
    private readonly OrderedDictionary<string, int> _sensors = [];

    private MapTable(TableReader table)
    {
        (_table, _update) = (table, table.Find("update"));
        (_condition, _sensor, _count) = (table.Require("condition"), table.Require("sensor"), table.Require("n"));
        (_frequency, _time) = (table.Require("frequency"), table.Require("time"));
        (_power, _coherence) = (table.Require("power"), table.Require("itc"));
    }

    public static string[] Columns => ["condition", "sensor", "frequency", "time", "n", "power", "itc"];

    public static bool IsOne(TableReader table) =>
        (table.Find("average"), table.Find("sensor"), table.Find("power", "itc")) is (null, not null, not null);

    public static void Write(TableWriter table, IReadOnlyList<string> channels, Axis axis, ErpCondition maps, long? update)
    {
        for (var channel = 0; channel < channels.Count && !maps.IsNull; channel++)
        {
            for (var row = 0; row < axis.Count; row += MapGrid.Measures)
            {
                var at = (row * channels.Count) + channel;
                if (update is { } number)
                    table.Number(number);
                table.Text(maps.Name).Text(channels[channel]).Number(axis.Grid!.FrequencyAt(row)).Number(axis.Points[row]);
                table.Number(maps.Count).Number(maps.Mean[at]).Number(maps.Mean[at + channels.Count]).EndRow();
            }
        }
    }

    /// <summary>Of a file that keeps all updates, reads the last of each condition.</summary>
    public static ErpSet Read(TableReader reader, IReadOnlyList<string> channelOrder, double? rate)
    {
        var table = new MapTable(reader);
        while (reader.Read())
            table.ReadRow();
        return table._conditions.Count > 0
            ? table.ToSet(channelOrder, rate)
            : throw new InputException($"{reader.Path} holds no maps, as no epoch reached them. Leave it out.");
    }

    private void ReadRow()
    {
        var (name, update) = (_table.Text(_condition), _update is { } column ? Finite(column) : 0);
        if (Finite(_count) is var count && !ErpCondition.IsCount(count))
            throw _table.Error($"column 'n' holds '{_table.Span(_count)}', but needs a whole number that is not negative.");
        if (!_conditions.TryGetValue(name, out var rows) || update > rows.Update)
            _conditions[name] = rows = new Rows(update, (long)count);
        if (update < rows.Update)
            return;
        if (count != rows.Count)
            throw _table.Error(Invariant($"column 'n' holds {count}, but earlier rows of '{name}' have {rows.Count}."));

        var sensor = ErpTable.IndexIn(_sensors, _table.Text(_sensor));
        rows.Cells.Add(new Cell(sensor, Finite(_frequency), Finite(_time), _table.Number(_power), _table.Number(_coherence)));
    }

    private double Finite(int column) => _table.Number(column) is var number && double.IsFinite(number)
        ? number
        : throw _table.Error($"column '{_table.Columns[column]}' needs a number.");

    private ErpSet ToSet(IReadOnlyList<string> channelOrder, double? rate)
    {
        var cells = _conditions.Values.SelectMany(rows => rows.Cells);
        string[] channels = [.. channelOrder.Intersect(_sensors.Keys).Union(_sensors.Keys)];
        int[] columns = [.. _sensors.Keys.Select(sensor => Array.IndexOf(channels, sensor))];
        double[] frequencies = [.. cells.Select(cell => cell.Frequency).Distinct().Order()];
        double[] times = [.. cells.Select(cell => cell.Time).Distinct().Order()];
        var grid = new MapGrid(frequencies, Axis.OfTime(times, ErpTable.RateOf(times, rate)));
        List<ErpCondition> conditions = [.. _conditions.Select(pair => ToCondition(pair.Key, pair.Value))];
        return new ErpSet(channels, Axis.OfMaps(grid), conditions);

        ErpCondition ToCondition(string name, Rows rows)
        {
            if ((double)channels.Length * frequencies.Length * times.Length != rows.Cells.Count)
                throw Incomplete(name);
            var values = new double[MapGrid.Measures * rows.Cells.Count];
            var isFilled = new System.Collections.BitArray(values.Length);
            foreach (var cell in rows.Cells)
            {
                var row = grid.RowOf(Array.BinarySearch(frequencies, cell.Frequency), Array.BinarySearch(times, cell.Time));
                var at = (row * channels.Length) + columns[cell.Sensor];
                if (isFilled[at])
                    throw Incomplete(name);
                (values[at], values[at + channels.Length], isFilled[at]) = (cell.Power, cell.Coherence, true);
            }

            return new ErpCondition(name, rows.Count, values);
        }

        InputException Incomplete(string name) => new(
            Invariant($"{_table.Path} does not have one row of '{name}' for each of its {channels.Length} sensors, ")
            + Invariant($"{frequencies.Length} frequencies and {times.Length} times. Was it cut short, or joined to another?"));
    }

    private readonly record struct Cell(int Sensor, double Frequency, double Time, double Power, double Coherence);

    /// <summary>The rows of one update of one condition.</summary>
    private sealed record Rows(double Update, long Count)
    {
        public List<Cell> Cells { get; } = [];
    }
}
