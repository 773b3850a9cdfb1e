using System.Xml.Linq;
using StreamAverager.Boxes;

namespace StreamAverager.Tests;

/// <summary>Imports the scenarios that OpenViBE 3.4.0 played, runs them on the same input, and compares the files.</summary>
public class ImportedCaseTests
{
    private static readonly string[] Alike =
    [
        "signal-moving-1", "signal-moving-3", "signal-moving-4", "signal-immediate-4", "signal-block-4", "signal-cumulative-4",
        "spectrum-moving-4", "features-block-4", "matrix-immediate-4", "nonfinite-moving-4", "nonfinite-cumulative-4", "csv-events",
        "time-overlap", "time-gapped", "time-hole", "stim-positive-offset", "stim-negative-offset", "stim-250hz",
    ];

    // The first sample of each epoch by the manual's rules, worked out from the inputs' events.
    private static readonly TestCaseData[] Different =
    [
        Case("time-fractional", length: 62, Pace(28, 12), "immediate"),
        Case("time-truncation", length: 29, Pace(57, 9), "cumulative"),
        Case("time-csv-jitter", length: 30, Pace(30, 21), "moving"),
        Case("stim-between-samples", length: 38, [40, 90, 140, 190, 241, 291, 336, 401, 464], "moving"),
        Case("stim-edge", length: 32, [0, 64, 64, 128, 128, 192, 256, 288], "cumulative"),
        Case("stim-250hz-early", length: 50, [100, 188, 278, 362, 443, 525, 638, 727, 824, 926, 1028, 1125], "moving"),
        Case("stim-stall", length: 32, [176, 240, 304, 368], "cumulative"),
    ];

    [TestCaseSource(nameof(Alike))]
    public async Task The_results_are_OpenViBEs(string name)
    {
        foreach (var (file, matrices) in await RunAsync(name))
            Assert.That(matrices, Is.EqualTo(OpenViBes(file)).Within(1e-12), file);
    }

    [TestCaseSource(nameof(Different))]
    public async Task The_results_differ_as_the_manual_says(string name, int length, int[] starts, string mode)
    {
        var signal = Csv.Read(InputOf(name)).ToDictionary(row => (int)row.Number("Index"), row => row.Number("Cz"));
        var epochs = starts.Select(start => Enumerable.Range(start, length).ToList())
            .Select(samples => samples.Select(i => (double)i).Concat(samples.Select(i => signal[i])).ToArray()).ToList();
        var means = Enumerable.Range(1, epochs.Count).Skip(mode == "moving" ? 3 : 0)
            .Select(count => epochs[(mode == "cumulative" ? 0 : Math.Max(count - 4, 0))..count])
            .Select(window => window[0].Select((_, i) => window.Average(epoch => epoch[i])).ToArray());

        var tables = await RunAsync(name);

        Assert.That(tables[$"{name}.epochs.csv"], Is.EqualTo(epochs));
        Assert.That(tables[$"{name}.out.csv"], Is.EqualTo(means).Within(1e-12));
    }

    [Test]
    public void Every_case_is_covered() => Assert.That(
        Directory.GetFiles(PathOf(""), "*.xml").Select(Path.GetFileNameWithoutExtension),
        Is.EquivalentTo(Alike.Concat(Different.Select(data => (string)data.Arguments[0]!))));

    private static TestCaseData Case(string name, int length, int[] starts, string mode) =>
        new TestCaseData(name, length, starts, mode).SetArgDisplayNames(name);

    private static int[] Pace(int step, int count) => [.. Enumerable.Range(0, count).Select(i => i * step)];

    private static string PathOf(string file) => Places.Shared($"reference/openvibe/cases/{file}");

    private static string InputOf(string name) => PathOf(XElement.Load(PathOf(name + ".xml")).Descendants("Value").First().Value);

    /// <summary>The matrices of each table that the graph writes, channel after channel.</summary>
    private static async Task<Dictionary<string, List<double[]>>> RunAsync(string name)
    {
        using var folder = new TempFolder();
        var graph = (await Call.RunAsync("import", PathOf(name + ".xml"))).Out;
        var writers = new GraphLoader(BuiltInBoxes.Catalog).Parse(graph, name).Boxes.Where(box => box.Settings is CsvWriterSettings)
            .ToDictionary(box => box.Name, box => Path.GetFileName(((CsvWriterSettings)box.Settings).Path));
        var paths = writers.SelectMany(writer => new[] { "--set", $"{writer.Key}.path={folder[writer.Value]}" });

        var run = await Call.RunAsync(["run", folder.Write("graph.yaml", graph), "--input", InputOf(name), .. paths]);

        Assert.That(run.ExitCode, Is.Zero, run.Error);
        Assert.That(writers.Values, Is.EquivalentTo(Directory.GetFiles(PathOf(""), name + ".*.csv").Select(Path.GetFileName)));
        return writers.Values.ToDictionary(file => file, file => Csv.Read(folder[file])
            .GroupBy(row => row.GetValueOrDefault("update") ?? row["epoch"])
            .Select(rows => rows.Select(row => row.Number(row.ContainsKey("update") ? "average" : "signal")).ToArray()).ToList());
    }

    // A signal's chunk is the rows that share an epoch number; any other chunk is one row.
    private static List<double[]> OpenViBes(string file)
    {
        var rows = File.ReadLines(PathOf(file)).Select(line => line.Split(',')).ToList();
        var columns = Enumerable.Range(2, rows[0].Length - 5);
        return [.. rows.Skip(1).GroupBy(row => rows[0][1] == "Epoch" ? row[1] : (object)row)
            .Select(chunk => columns.SelectMany(column => chunk.Select(row => Csv.Number(row[column]))).ToArray())];
    }
}
