namespace StreamAverager.Tests;

/// <summary>ERPLAB's own files and results, and comparisons with them.</summary>
internal static class Erplab
{
    public const double Tolerance = 1e-9;

    public static string File(string name) => Places.Shared($"reference/erplab/{name}");

    /// <summary>The rows of an expected table for some bins, by default all. Quoted names have their commas taken out.</summary>
    public static List<Dictionary<string, string>> Expected(string name, params int[] bins)
    {
        var text = System.IO.File.ReadAllText(File($"expected/{name}.csv")).Replace(", GrandAvg", " GrandAvg").Replace("\"", "");
        var rows = Csv.Parse(text).FindAll(row => bins.Length == 0 || bins.Contains((int)row.Number("bin")));
        Assert.That(rows, Is.Not.Empty, name);
        return rows;
    }

    public static ErpCondition BinOf(this ErpSet set, Dictionary<string, string> row) => set.Conditions[(int)row.Number("bin") - 1];

    /// <summary>The value of one of a bin's matrices at a row's channel and time.</summary>
    public static double At(this ErpSet set, Dictionary<string, string> row, double[] matrix)
    {
        var point = (int)Math.Round(((row.Number("time_ms") / 1000) - set.Axis.Points[0]) * set.Axis.Rate);
        Assert.That(Math.Abs((set.Axis.Points[point] * 1000) - row.Number("time_ms")), Is.LessThan(Tolerance));
        return matrix[(point * set.Channels.Count) + set.Channels.ToList().IndexOf(row["channel"])];
    }

    public static void AssertMeans(ErpSet set, string name, params int[] bins) =>
        AssertColumn(Expected($"{name}.waves", bins), "value", row => set.At(row, set.BinOf(row).Mean));

    public static void AssertErrors(ErpSet set, string name, params int[] bins) =>
        AssertColumn(Expected($"{name}.waves", bins), "sem", row => set.At(row, set.BinOf(row).Error));

    /// <summary>Finds each row's measure, by ERPLAB's name and its window, in one of the sets.</summary>
    public static void AssertQuality(List<Dictionary<string, string>> rows, params ErpSet[] sets) => AssertColumn(rows, "value", row => (
        from set in sets
        from measure in set.BinOf(row).Quality
        where ErplabNames.TypeOf(measure).Replace(",", "") == row["measure"]
        from window in measure.Windows.Index()
        where Math.Abs((window.Item.Start * 1000) - row.Number("start_ms")) < 1e-6
        where Math.Abs((window.Item.End * 1000) - row.Number("end_ms")) < 1e-6
        select measure.Values[(window.Index * set.Channels.Count) + set.Channels.ToList().IndexOf(row["channel"])]).First());

    public static void AssertCounts(ErpSet set, string name)
    {
        var rows = Expected("trial_counts").FindAll(row => row["erpset"] == name);
        var percent = Math.Round(set.RejectedPercent, 1);
        Assert.That(
            set.Conditions.Select(bin => new[] { bin.Accepted, bin.Rejected.Values.Sum(), bin.Dropped.Values.Sum(), percent }),
            Is.EqualTo(rows.Select(row => new[] { "accepted", "rejected", "invalid", "pexcluded" }.Select(row.Number))));
    }

    public static void AssertColumn(
        List<Dictionary<string, string>> rows, string column, Func<Dictionary<string, string>, double> actual) =>
        Assert.That(rows.Select(actual).ToArray(), Is.EqualTo(rows.Select(row => row.Number(column)).ToArray()).Within(Tolerance), column);
}
