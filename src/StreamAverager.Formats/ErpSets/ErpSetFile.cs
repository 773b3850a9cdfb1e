namespace StreamAverager.Formats;

/// <summary>An ERP set on disk: a CSV of the averages, and a JSON of the same name that says how they came about.</summary>
internal static class ErpSetFile
{
    public static string SidecarOf(string path) => Path.ChangeExtension(path, ".json");

    /// <summary>Replaces each of the two files atomically.</summary>
    public static void Write(string path, ErpSet set)
    {
        Files.Replace(path, stream =>
        {
            using var text = new StreamWriter(stream, TextFile.Utf8WithoutMark, leaveOpen: true);
            WriteTable(text, set);
        });
        ErpSidecar.Write(SidecarOf(path), set);
    }

    public static void WriteTable(TextWriter output, ErpSet set)
    {
        using var table = new TableWriter(output);
        table.Header(ErpRows.AverageColumns(set.Axis));
        foreach (var condition in set.Conditions)
            ErpRows.WriteAverage(table, set.Channels, set.Axis, condition, update: null);
    }
}
