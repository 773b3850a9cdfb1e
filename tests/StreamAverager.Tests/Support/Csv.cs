using System.Globalization;

namespace StreamAverager.Tests;

/// <summary>Reads plain CSV without the product's reader.</summary>
internal static class Csv
{
    public static List<Dictionary<string, string>> Read(string path) => Parse(File.ReadAllText(path));

    public static List<Dictionary<string, string>> Parse(string text)
    {
        var lines = text.ReplaceLineEndings(
            "\n").Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) => Number(row[column]);

    public static double Number(string text) => text.ToLowerInvariant() switch
    {
        "inf" => double.PositiveInfinity,
        "-inf" => double.NegativeInfinity,
        _ => double.Parse(text, CultureInfo.InvariantCulture),
    };

    /// <summary>Asserts that two tables of averages have the same points, with values within a tolerance.</summary>
    public static void AssertSameAverages(
        List<Dictionary<string, string>> actual, List<Dictionary<string, string>> expected, double tolerance)
    {
        var byKey = actual.ToDictionary(Key);
        Assert.That(byKey.Keys.Order(), Is.EqualTo(expected.Select(Key).Order()));
        foreach (var column in new[] { "n", "average", "se", "ci_low", "ci_up" })
            Assert.That(
                expected.Select(row => byKey[Key(row)].Number(column)),
                Is.EqualTo(expected.Select(row => row.Number(column))).Within(tolerance), column);

        // The odd fraction keeps times that end in a 5 from rounding both ways.
        static string Key(Dictionary<string, string> row) =>
            Invariant($"{row["condition"]} {row["sensor"]} {Math.Round((row.Number("time") * 1e4) + 0.123)}");
    }
}
