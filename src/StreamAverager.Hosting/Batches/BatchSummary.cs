namespace StreamAverager.Hosting;

/// <summary>The table with a row for each input that has a folder in a batch's own, whichever shard or call made it.</summary>
internal static class BatchSummary
{
    public const string FileName = "summary.csv";

    private const int Tries = 20;

    /// <exception cref="InputException">A file of that name is the user's own.</exception>
    public static void CheckRoomIn(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            return;
        using var table = TableReader.Open(path);
        if (table.Find("input") is null || table.Find("error") is null)
            throw new InputException($"{path} is there already, and no batch made it. Choose another folder with -o.");
    }

    public static List<BatchResult> ResultsIn(string folder) =>
        [.. PathNames.In(folder).Select(entry =>
            BatchRecord.In(entry)?.Result is { } result ? result with { Name = Path.GetFileName(entry) } : null)
            .OfType<BatchResult>()];

    /// <summary>
    /// Shards take no lock, which a cluster's file system may not honour. Each looks again after it has written, so one that replaced a
    /// newer table with an older puts that right.
    /// </summary>
    public static async Task WriteAsync(string folder, int shard)
    {
        var temporary = Path.Combine(folder, Invariant($".summary-{shard}.partial"));
        for (var (written, failures) = ("", 0); TextOf(ResultsIn(folder)) is var text && text != written;)
        {
            try
            {
                await File.WriteAllTextAsync(temporary, text, TextFile.Utf8WithoutMark);
                File.Move(temporary, Path.Combine(folder, FileName), overwrite: true);
                written = text;
            }
            catch (Exception error) when (Files.IsFailure(error) && ++failures < Tries)
            {
                // Windows refuses while another shard is replacing it.
                await Task.Delay(50);
            }
        }
    }

    private static string TextOf(List<BatchResult> results)
    {
        var conditions = results.SelectMany(result => result.Trials.Keys).Distinct().ToList();
        using var text = new StringWriter();
        using (var table = new TableWriter(text))
        {
            table.Header(
            [
                "name", "input", "markers", "trials", .. conditions.Select(condition => $"n_{condition}"), "rejected", "rejected_percent",
                "rejected_for", "dropped", "repaired", "baseline_sd", "sme", "notes", "warnings", "error",
            ]);
            foreach (var result in results)
            {
                var (trials, rejected) = (result.Trials.Values.Sum(), result.Rejected.Values.Sum());
                table.Text(result.Name).Text(result.Input).Number(result.Markers).Number(trials);
                conditions.ForEach(condition => table.Number(result.Trials.GetValueOrDefault(condition)));
                table.Number(rejected).Number(Math.Round(100.0 * rejected / (trials + rejected), 2)).Text(List(result.Rejected));
                table.Number(result.Dropped).Text(List(result.Repaired)).Number(result.BaselineSd ?? double.NaN)
                    .Number(result.Sme ?? double.NaN);
                table.Text(string.Join(" | ", result.Notes)).Text(string.Join(" | ", result.Warnings)).Text(result.Error ?? "").EndRow();
            }
        }

        return text.ToString();

        static string List(IReadOnlyDictionary<string, long> counts) =>
            string.Join("; ", counts.Select(each => Invariant($"{each.Key} {each.Value}")));
    }
}
