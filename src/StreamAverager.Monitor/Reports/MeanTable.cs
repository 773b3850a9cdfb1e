namespace StreamAverager.Monitor;

/// <summary>Reads the output of <c>mean</c> as a set. Each combination of group, subject and condition becomes a condition.</summary>
internal static class MeanTable
{
    private static readonly string[] Keys = ["group", "subject", "condition"], Parts = ["average", "ci_low", "ci_up"];

    /// <summary>Whether a file is such a table. Where it has an ERP set's columns, only <c>n</c> before the average tells.</summary>
    public static bool IsOne(string path)
    {
        if (!ErpSetFile.IsText(path) || File.Exists(Sidecar.PathOf(path)))
            return false;
        using var table = TableReader.Open(path);
        if (table.Find("average") is not { } average || table.Find("frequency", "feature", "update") is not null)
            return false;
        return table.Find("n") < average
            || table.Find("group", "subject") is not null
            || (table.Find("condition"), table.Find("sensor"), table.Find("time")) is not (not null, not null, not null);
    }

    public static ErpSet Read(string path)
    {
        using var table = TableReader.Open(path);
        var rows = Rows(table).ToList();
        var channels = IndexOf(rows.Select(row => row.Sensor));
        var times = IndexOf(rows.Select(row => row.Time).Order());
        var waves = rows.GroupBy(row => row.Wave).ToList();
        if (rows is [])
            throw new InputException($"{path} has no rows.");
        if (waves.Count > Limits.Conditions || (double)waves.Count * channels.Count * times.Count > Limits.MatrixValues)
            throw new InputException($"{path} has too many waves to draw. Take the mean at a higher --level, or choose some with --where.");

        var axis = table.Find("time") is null ? Axis.OfFeatures(["mean"]) : Axis.OfTime(times.Keys, rate: 0);
        return new ErpSet([.. channels.Keys], axis, waves.ConvertAll(ToCondition)) { Source = path };

        ErpCondition ToCondition(IGrouping<string, Row> wave) =>
            new(wave.Key, wave.Max(row => row.Count), Matrix(wave, 0)) { Low = Matrix(wave, 1), Up = Matrix(wave, 2) };

        double[] Matrix(IEnumerable<Row> wave, int part)
        {
            var matrix = Enumerable.Repeat(double.NaN, times.Count * channels.Count).ToArray();
            foreach (var row in wave)
                matrix[(times[row.Time] * channels.Count) + channels[row.Sensor]] = row.Values[part];
            return matrix;
        }
    }

    private static OrderedDictionary<T, int> IndexOf<T>(IEnumerable<T> values) where T : notnull =>
        new(values.Distinct().Select(KeyValuePair.Create<T, int>));

    private static IEnumerable<Row> Rows(TableReader table)
    {
        var (sensor, time, count) = (table.Find("sensor"), table.Find("time"), table.Require("n"));
        var keys = Keys.Where(key => table.Find(key) is not null).Select(key => (Name: key, Column: table.Require(key))).ToList();
        var parts = Array.ConvertAll(Parts, name => table.Find(name));
        var seen = new HashSet<(string, string, double)>();
        while (table.Read())
        {
            var names = keys.Select(key => (key.Name is "subject" ? "subject " : "") + table.Text(key.Column));
            var wave = string.Join(", ", names.DefaultIfEmpty("mean"));
            var (label, point) = (sensor is null ? "all sensors" : table.Text(sensor.Value), time is null ? 0 : table.Number(time.Value));
            if (!double.IsFinite(point) || !ErpCondition.IsCount(table.Number(count)))
                throw table.Error("the time must be a number, and n a count.");
            if (!seen.Add((wave, label, point)))
                throw table.Error($"'{wave}' has a second row for this sensor and time. Give the table as 'mean' wrote it.");
            var values = Array.ConvertAll(parts, part => part is { } column ? table.Number(column) : double.NaN);
            yield return new Row(wave, label, point, (long)table.Number(count), values);
        }
    }

    private sealed record Row(string Wave, string Sensor, double Time, long Count, double[] Values);
}
