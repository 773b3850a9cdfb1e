using System.Collections.Concurrent;
using System.IO.Compression;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

using Row = Dictionary<string, string>;

/// <summary>Every case of the reference results from diegr 0.3.1, through the command line where it has a command.</summary>
public class DiegrCaseTests
{
    private const int Cases = 72;
    private const string Large = "epochdata.csv.gz";

    private static readonly Lazy<string[]> LargeLines = new(() => ReadZipped(Reference(Large)));
    private static readonly ConcurrentDictionary<string, string> Excerpts = [];

    private static readonly Dictionary<string, string> OptionNames = new()
    {
        ["weights_col"] = "weights",
        ["alpha"] = "confidence",
        ["R"] = "replicates",
        ["k_iqr"] = "k-iqr",
        ["k_mad"] = "k-mad",
    };

    [Test]
    public async Task The_result_is_diegrs([Range(0, Cases - 1)] int index)
    {
        var cases = Csv.Read(Reference("cases.csv"));
        Assert.That(cases, Has.Count.EqualTo(Cases));
        using var folder = new TempFolder();
        var (it, filters) = (cases[index], Terms(cases[index]["filter"]));
        var input = it["input"] == Large ? Excerpt(folder, filters) : Reference(it["input"]);
        TestContext.Out.WriteLine(it["case"]);
        if (it["function"] == "baseline_correction")
        {
            CheckBaseline(it, filters.Aggregate(EegTable.Read(input), (table, filter) => table.Where(filter.Key, filter.Value)));
            return;
        }

        var isMean = it["function"] == "compute_mean";
        var call = await Call.RunAsync([
            .. isMean ? new[] { "mean", input } : ["outliers", input, "--points", folder["points.csv"]],
            .. filters.SelectMany(filter => new[] { "--where", $"{filter.Key}={filter.Value}" }),
            .. Terms(it["arguments"]).SelectMany(term => new[] { "--" + OptionNames.GetValueOrDefault(term.Key, term.Key), term.Value })]);

        if (it["outcome"] == "error")
        {
            CheckError(it["case"], call);
            return;
        }

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        // Weights and pooled levels always bring a warning here, and never in diegr.
        var warns = it["outcome"] == "warning" || it["arguments"].Contains("weights")
            || it["case"] is "space_subject_point" or "skip_levels_point";
        Assert.That(call.Error.Contains("warning:"), Is.EqualTo(warns), call.Error);
        AssertSame(Csv.Parse(call.Out), it["expected"], isRandom: it["arguments"].Contains("R="));
        if (!isMean)
            AssertSame(Csv.Read(folder["points.csv"]), it["expected_rows"]);
    }

    private static string Reference(string name) => Places.Shared($"reference/diegr/{name}");

    private static Row Terms(string text) => text.Split(';', StringSplitOptions.RemoveEmptyEntries)
        .Select(term => term.Split('='))
        .ToDictionary(term => term[0], term => term[1].Replace(' ', ','));

    private static string[] ReadZipped(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    // Reading all 204 sensors for each case would be slow. One more than the case selects leaves its filter something to do.
    private static string Excerpt(TempFolder folder, Row filters)
    {
        if (!filters.TryGetValue("sensor", out var sensors))
            return Reference(Large);
        return folder.Write("excerpt.csv", Excerpts.GetOrAdd(sensors, _ =>
        {
            var wanted = System.Buffers.SearchValues.Create(
                [.. $"{sensors},E3,sensor".Split(',').Select(name => $",{name},")], StringComparison.Ordinal);
            return string.Join('\n', LargeLines.Value.Where(line => line.AsSpan().ContainsAny(wanted)));
        }));
    }

    private static void CheckError(string name, Call call)
    {
        if (name == "space_sensor_point")
        {
            Assert.That(call.ExitCode, Is.EqualTo(2));
            Assert.That(call.Error, Does.Contain("has no level sensor"));
            return;
        }

        // Deliberately answered: the group of one gets no interval, and the other gets its own.
        Assert.That((name, call.ExitCode), Is.EqualTo(("bootstrap_n1", 0)));
        Assert.That(Csv.Parse(call.Out).Select(row => (row["n"], row["ci_low"] == "NaN")), Is.EqualTo(new[] { ("1", true), ("2", false) }));
        Assert.That(call.Error, Does.Contain("1 of 2 means have no interval"));
    }

    private static void CheckBaseline(Row it, EegTable table)
    {
        var range = Array.ConvertAll(Terms(it["arguments"])["baseline_range"].Split(':', ','), Csv.Number);
        var corrected = table.WithBaseline(range.Min(), range.Max());
        var columns = corrected.Columns.Select(name => (Name: name, Cells: corrected.Texts(name))).ToList();
        var rows = Enumerable.Range(0, table.Count).Select(row => columns.ToDictionary(c => c.Name, c => c.Cells[row]));
        AssertSame([.. rows], it["expected"]);
    }

    // The order of the rows and columns is compared too.
    private static void AssertSame(List<Row> actual, string file, bool isRandom = false)
    {
        var expected = Csv.Read(Reference(file));
        Assert.That(actual, Has.Count.EqualTo(expected.Count), file);
        Assert.That(actual[0].Keys, Is.EqualTo(expected[0].Keys), file);
        var differences =
            from pair in actual.Zip(expected)
            from column in pair.Second.Keys
            let tolerance = isRandom && column.StartsWith("ci_", StringComparison.Ordinal) ? 0.15 * pair.Second.Number("se") : 1e-9
            where !Agree(pair.First[column], pair.Second[column], tolerance)
            select $"{column} is {pair.First[column]} in {string.Join(',', pair.Second.Values)}";
        Assert.That(differences, Is.Empty, file);

        static bool Agree(string ours, string theirs, double tolerance) => theirs is "NA" or "NaN"
            ? ours is "NA" or "NaN"
            : ours == theirs || (!char.IsLetter(theirs[0]) && Math.Abs(Csv.Number(ours) - Csv.Number(theirs)) <= tolerance);
    }
}
