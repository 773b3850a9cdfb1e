namespace StreamAverager.Monitor;

/// <summary>Time-frequency maps as the API gives them: each channel's power and coherence as a series, frequency by frequency.</summary>
internal static class MapsView
{
    // Large maps keep only every so many times, but never fewer than a picture can show.
    private const int MostValues = 1 << 19, FewestTimes = 150;

    public static AveragesView Of(string name, ErpSet set, MapGrid grid, Montage montage)
    {
        var (times, channels) = (grid.Times.Points, set.Channels.Count);
        var step = Math.Max(1, Math.Min(1 + (set.Axis.Count * channels / MostValues), times.Count / FewestTimes));
        int[] kept = [.. Enumerable.Range(0, times.Count).Where(time => time % step == 0)];
        string[] labels = [.. grid.Frequencies.Select(hertz => Invariant($"{hertz} Hz"))];
        var axis = new AxisView(set.Axis.Name, set.Axis.Unit, [.. kept.Select(time => times[time])], labels)
        {
            Frequencies = grid.Frequencies,
            Unspoilt = [.. grid.Edges.Select(edge => new[] { times[edge], times[^(edge + 1)] })],
        };
        return new(name, set.Unit, axis, set.Channels, set.Averaging, montage, [.. set.Conditions.Select(ViewOf)]);

        ConditionView ViewOf(ErpCondition maps)
        {
            var series = Series.ColumnsOf(step == 1 || maps.IsNull ? maps.Mean : Thinned(maps.Mean), MapGrid.Measures * channels);
            return new(maps.Name, maps.Count, maps.Sets, series?[..channels], null, null, null) { Itc = series?[channels..] };
        }

        double[] Thinned(double[] values)
        {
            var width = MapGrid.Measures * channels;
            var thinned = new double[grid.Frequencies.Count * kept.Length * width];
            for (var point = 0; point < thinned.Length / width; point++)
                Array.Copy(values, grid.RowOf(point / kept.Length, kept[point % kept.Length]) * channels, thinned, point * width, width);
            return thinned;
        }
    }
}
