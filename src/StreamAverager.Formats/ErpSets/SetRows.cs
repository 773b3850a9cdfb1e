using System.Runtime.InteropServices;

namespace StreamAverager.Formats;

/// <summary>
/// The rows of a table of averages or of maps, by condition. They may come in any order, since a spreadsheet may have sorted them. Of a
/// file that keeps all updates, each condition's last is kept.
/// </summary>
internal sealed class SetRows
{
    private readonly TableReader _table;
    private readonly int _point;
    private readonly int[] _valueColumns;
    private readonly RepeatingColumn<string> _names, _sensors;
    private readonly RepeatingColumn<double> _updates, _counts, _frequencies, _points;

    /// <summary>Reads the whole table.</summary>
    /// <param name="table">The table, before its first row.</param>
    /// <param name="frequency">The column of a map's frequencies.</param>
    /// <param name="point">The column of the axis.</param>
    /// <param name="values">The columns of the numbers at each place.</param>
    /// <param name="pointOf">Numbers the points of an axis that has labels.</param>
    public SetRows(TableReader table, int? frequency, int point, int[] values, Func<int, double>? pointOf = null)
    {
        (_table, _point, _valueColumns) = (table, point, values);
        (_names, _sensors) = (new(table, table.Require("condition"), table.Text), new(table, table.Require("sensor"), table.Text));
        (_updates, _counts) = (new(table, table.Find("update"), Count), new(table, table.Require("n"), Count));
        (_frequencies, _points) = (new(table, frequency, Finite), new(table, point, pointOf ?? Finite));
        while (table.Read())
            ReadRow();
    }

    public List<Condition> Conditions { get; } = [];

    /// <summary>The sensors, frequencies and points that the kept rows have, and where each row stands among them.</summary>
    /// <param name="channelOrder">The order in which to give the channels. Any others follow.</param>
    public SetGrid Arrange(IReadOnlyList<string> channelOrder)
    {
        bool[] sensors = new bool[_sensors.Values.Count], frequencies = new bool[_frequencies.Values.Count];
        var points = new bool[_points.Values.Count];
        foreach (var condition in Conditions)
        {
            foreach (var (first, length) in condition.Stretches)
            {
                sensors[first.Sensor] = frequencies[first.Frequency] = true;
                points.AsSpan(first.Point, length).Fill(true);
            }
        }

        return new(
            new(_sensors.Values, sensors, used => channelOrder.Intersect(used).Union(used)),
            new(_frequencies.Values, frequencies, used => used.Order()),
            new(_points.Values, points, used => used.Order()));
    }

    private void ReadRow()
    {
        var (index, update, count) = (_names.Read(), _updates.Values[_updates.Read()], (long)_counts.Values[_counts.Read()]);
        if (index == Conditions.Count)
            Conditions.Add(new(_names.Values[index], update, count, like: index > 0 ? Conditions[index - 1] : null));
        else if (update > Conditions[index].Update)
            Conditions[index] = new(_names.Values[index], update, count, like: Conditions[index]);

        var rows = Conditions[index];
        if (update < rows.Update)
            return;
        if (count != rows.Count)
            throw OtherCount(rows, count);
        if (!rows.TryAdd(new(_sensors.Read(), _frequencies.Read(), _points.Read())))
            throw SecondRow(rows);
        foreach (var column in _valueColumns)
            rows.Values.Add(_table.Number(column));
    }

    private InputException OtherCount(Condition rows, long count) =>
        _table.Error(Invariant($"column 'n' holds {count}, but earlier rows of '{rows.Name}' have {rows.Count}."));

    private InputException SecondRow(Condition rows) => _table.Error(
        $"'{rows.Name}' has a second row for {_sensors.Values[_sensors.Read()]} at {_table.Span(_point)}. "
        + "Keep each set in a file of its own.");

    private double Finite(int column) => _table.Number(column) is var number && double.IsFinite(number)
        ? number
        : throw _table.Error($"column '{_table.Columns[column]}' needs a number.");

    private double Count(int column) => _table.Number(column) is var number && ErpCondition.IsCount(number)
        ? number
        : throw _table.Error(
            $"column '{_table.Columns[column]}' holds '{_table.Span(column)}', but needs a whole number that is not negative.");

    /// <summary>What a row is about, each part as a number.</summary>
    internal readonly record struct Place(int Sensor, int Frequency, int Point)
    {
        public bool Follows(Place other) => Sensor != other.Sensor ? Sensor > other.Sensor
            : Frequency != other.Frequency ? Frequency > other.Frequency
            : Point > other.Point;
    }

    /// <summary>Rows that differ only in their points, whose numbers follow each other.</summary>
    internal record struct Stretch(Place First, int Length)
    {
        public readonly Place this[int row] => First with { Point = First.Point + row };
    }

    /// <summary>The rows of one update of one condition, with room for as many as an earlier one has.</summary>
    internal sealed class Condition(string name, double update, long count, Condition? like)
    {
        private HashSet<Place>? _taken;
        private Place _last;

        public string Name => name;

        public double Update => update;

        public long Count => count;

        public int Rows { get; private set; }

        /// <summary>The places of the rows.</summary>
        public List<Stretch> Stretches { get; } = [];

        public IEnumerable<Place> Places => Stretches.SelectMany(each => Enumerable.Range(0, each.Length), (each, row) => each[row]);

        /// <summary>The numbers of one row after the other.</summary>
        public List<double> Values { get; } = new(like?.Values.Count ?? 0);

        /// <summary>False if the place is taken. Rows that rise as we write them cannot repeat, which spares looking each up.</summary>
        public bool TryAdd(Place place)
        {
            if (_taken is null && Rows > 0 && !place.Follows(_last))
                _taken = [.. Places];
            if (_taken?.Add(place) is false)
                return false;

            if (Rows > 0 && place.Sensor == _last.Sensor && place.Frequency == _last.Frequency && place.Point == _last.Point + 1)
                CollectionsMarshal.AsSpan(Stretches)[^1].Length++;
            else
                Stretches.Add(new(place, 1));
            (_last, Rows) = (place, Rows + 1);
            return true;
        }
    }
}
