namespace StreamAverager.Formats;

/// <summary>A basis on disk: a CSV with a column for each component, and perhaps a JSON that says how it was fitted.</summary>
public static class PerpBasisFile
{
    private const int MostComponents = 500;

    /// <summary>The kind of the JSON beside a basis.</summary>
    public static Sidecar Json { get; } = new("streamaverager-perp-basis", version: 1, "a basis");

    /// <summary>Reads ours, or one from R with no Time column and perhaps a nameless one of row numbers.</summary>
    public static PerpBasis Read(string path)
    {
        path = Sidecar.TableOf(path);
        using var table = TableReader.Open(path);
        // Scoring needs nothing from the JSON. This only refuses a newer version.
        _ = Json.IsAt(Sidecar.PathOf(path));
        var time = table.Find("Time");
        var columns = Enumerable.Range(0, table.Columns.Count).Where(i => i != time && table.Columns[i].Length > 0).ToList();
        List<string> names = [.. columns.Select(i => table.Columns[i])];
        if (names.Count is 0 or > MostComponents || names.Distinct().Count() < names.Count || names.Exists(IsMeasurement))
            throw new InputException($"{path} is not a basis. Its header must name each component once, as in: Time,pERP 01,pERP 02.");

        var (times, rows) = (new List<double>(), new List<double[]>());
        while (table.Read())
        {
            rows.Add([.. columns.Select(Finite)]);
            if (time is { } column)
                times.Add(Finite(column));
            if (times is [.., var before, var now] && now <= before)
                throw table.Error("Time must rise from row to row. Is this a basis, as 'perp fit' writes one?");
        }

        return rows.Count > names.Count
            ? new PerpBasis(names, Numerics.Waves.Transpose(rows), time is null ? null : times) { Source = path }
            : throw new InputException(Invariant($"{path} has {rows.Count} rows for {names.Count} components. It needs a row per time."));

        double Finite(int column) => table.TryNumber(column, out var value) && double.IsFinite(value)
            ? value
            : throw table.Error($"column '{table.Columns[column]}' holds '{table.Span(column)}', but a basis has a number in every cell.");

        // The sign of a missing header. Whole numbers pass, since pandas names columns so.
        bool IsMeasurement(string name) => table.TryNumber(name, out var value) && !double.IsInteger(value);
    }
}
