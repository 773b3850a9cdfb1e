using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>The long tables that hold averages and single epochs, with one row per point.</summary>
public static class ErpRows
{
    /// <summary>The header of a table of averages.</summary>
    public static string[] AverageColumns(Axis axis) =>
        axis.Grid is not null ? MapTable.Columns : ["condition", "sensor", axis.Name, "average", "n", "se", "ci_low", "ci_up"];

    /// <summary>The header of a table of single epochs.</summary>
    public static string[] EpochColumns(Axis axis) => ["condition", "epoch", "sensor", axis.Name, "signal", "marker_time"];

    /// <summary>Writes one average, with its <paramref name="update"/> number first if it has one.</summary>
    public static void WriteAverage(TableWriter table, IReadOnlyList<string> channels, Axis axis, ErpCondition average, long? update)
    {
        if (axis.Grid is not null)
        {
            MapTable.Write(table, channels, axis, average, update);
            return;
        }

        for (var channel = 0; channel < channels.Count && average.Mean.Length > 0; channel++)
        {
            for (var row = 0; row < axis.Count; row++)
            {
                var at = (row * channels.Count) + channel;
                if (update is { } number)
                    table.Number(number);
                table.Text(average.Name).Text(channels[channel]).Point(axis, row).Number(average.Mean[at]).Number(average.Count);
                table.Number(At(average.Error, at)).Number(At(average.Low, at)).Number(At(average.Up, at)).EndRow();
            }
        }
    }

    /// <summary>Writes the rows of one epoch. Without a marker time, they are those of a table that release 1.0.0 began.</summary>
    public static void WriteEpoch(
        TableWriter table, IReadOnlyList<string> channels, Axis axis, ErpCondition epoch, long number, double? markerTime)
    {
        for (var channel = 0; channel < channels.Count; channel++)
        {
            for (var row = 0; row < axis.Count; row++)
            {
                table.Text(epoch.Name).Number(number).Text(channels[channel]).Point(axis, row);
                table.Number(epoch.Mean[(row * channels.Count) + channel]);
                (markerTime is { } time ? table.Number(time) : table).EndRow();
            }
        }
    }

    private static double At(double[] values, int at) => values.Length > 0 ? values[at] : double.NaN;

    private static TableWriter Point(this TableWriter table, Axis axis, int row) =>
        axis.Kind == AxisKind.Feature ? table.Text(axis.Labels[row]) : table.Number(axis.Points[row]);
}
