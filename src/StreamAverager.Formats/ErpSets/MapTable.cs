using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>The CSV half of a set of time-frequency maps.</summary>
internal static class MapTable
{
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

    public static ErpSet Read(TableReader table, IReadOnlyList<string> channelOrder, double? rate)
    {
        var rows = new SetRows(table, table.Require("frequency"), table.Require("time"), [table.Require("power"), table.Require("itc")]);
        if (rows.Conditions is [])
            throw new InputException($"{table.Path} holds no maps, as no epoch reached them. Leave it out.");

        var places = rows.Arrange(channelOrder);
        var (channels, frequencies, times) = (places.Channels.Values, places.Frequencies.Values, places.Points.Values);
        var grid = new MapGrid(frequencies, Axis.OfTime(times, ErpTable.RateOf(times, rate)));
        var conditions = rows.Conditions.ConvertAll(ToCondition);
        return new ErpSet(channels, Axis.OfMaps(grid), conditions);

        ErpCondition ToCondition(SetRows.Condition condition)
        {
            if (places.GapIn(condition) is not null)
            {
                throw new InputException(
                    Invariant($"{table.Path} does not have one row of '{condition.Name}' for each of its {channels.Length} sensors, ")
                    + Invariant($"{frequencies.Length} frequencies and {times.Length} times. Was it cut short, or joined to another?"));
            }

            return new ErpCondition(condition.Name, condition.Count, places.Matrix(condition, ..MapGrid.Measures));
        }
    }
}
