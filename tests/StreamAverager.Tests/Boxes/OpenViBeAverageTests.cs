namespace StreamAverager.Tests;

public class OpenViBeAverageTests
{
    [TestCase("signal", "moving", 4)]
    [TestCase("signal", "immediate", 4)]
    [TestCase("signal", "block", 4)]
    [TestCase("signal", "cumulative", 4)]
    [TestCase("signal", "moving", 1)]
    [TestCase("signal", "moving", 3)]
    [TestCase("spectrum", "moving", 4)]
    [TestCase("features", "block", 4)]
    [TestCase("matrix", "immediate", 4)]
    [TestCase("nonfinite", "moving", 4)]
    [TestCase("nonfinite", "cumulative", 4)]
    public void The_averages_are_OpenViBEs(string input, string mode, int count)
    {
        var (chunks, expected) = (Chunks($"in-{input}.csv"), Chunks(Invariant($"{input}-{mode}-{count}.out.csv")));
        using var graph = new TestGraph(Invariant($$"""
            eeg: { type: lsl-inlet, chunk: 1 }
            mean: { type: average, input: eeg, mode: {{mode}}, count: {{count}} }
            out: { type: probe, input: mean }
            """));

        graph.Open(new StreamInfo("Case", "Data", chunks[0].Length, 1, SampleFormat.Double64));
        graph.Send(0, chunks.Count, (chunk, i) => chunks[chunk][i]);

        Assert.That(graph.Probe.Results.Select(result => result.Values), Is.EqualTo(expected).Within(1e-12));
    }

    // A signal's chunk is the rows that share an epoch number; any other chunk is one row.
    private static List<double[]> Chunks(string file)
    {
        var rows = File.ReadLines(Places.Shared($"reference/openvibe/cases/{file}")).Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1)
            .GroupBy(row => rows[0][1] == "Epoch" ? row[1] : (object)row)
            .Select(chunk => chunk.SelectMany(row => row[2..^3]).Select(Csv.Number).ToArray())];
    }
}
