using System.Runtime.InteropServices;

namespace StreamAverager.Tests;

/// <summary>EEGLAB's tutorial recording, read without the product's reader, for a test to alter and send through a graph.</summary>
internal sealed class Attention
{
    public const int Rate = 128, Channels = 32;

    public const string Band = "band: { type: filter, input: eeg, highpass: 0.1, lowpass: 30, order: 2, phase: zero }\n";

    public static string Header => File("vhdr");

    public string[] Labels { get; } = [.. System.IO.File.ReadLines(File("locs")).Select(line => line.Split((char[]?)null)[^1])];

    public double[] Values { get; } =
        [.. MemoryMarshal.Cast<byte, float>(System.IO.File.ReadAllBytes(File("eeg"))).ToArray().Select(value => (double)value)];

    public int Samples => Values.Length / Channels;

    /// <summary>The samples at which a square appears.</summary>
    public int[] Squares { get; } =
        [.. System.IO.File.ReadLines(File("vmrk")).Select(line => line.Split(',')).Where(cells => cells is [_, "square", ..])
            .Select(cells => (int)Csv.Number(cells[2]) - 1)];

    public static string File(string extension) => Places.Shared($"recordings/eeglab-attention/attention.{extension}");

    /// <summary>Boxes that end in an average of the squares, called erp, with the given box behind the baseline.</summary>
    public static string Averaging(string signal, string box = "type: select, exclude: []") => $$"""
        cut: { type: epoch, input: {{signal}}, markers: markers, keep_non_finite: true }
        base: { type: baseline, input: cut }
        box: { input: base, {{box}} }
        erp: { type: average, input: box, mode: cumulative }
        out: { type: probe, input: erp }

        """;

    public static double RmsBetween(IEnumerable<double> one, IEnumerable<double> other) =>
        Math.Sqrt(one.Zip(other, (a, b) => (a - b) * (a - b)).Average());

    /// <summary>Replaces a channel's values between two times.</summary>
    public Attention With(string label, double from, double to, Func<int, double, double> value)
    {
        for (var i = (int)(from * Rate); i < Math.Min(to * Rate, Samples); i++)
            Values[(i * Channels) + Array.IndexOf(Labels, label)] = value(i, Values[(i * Channels) + Array.IndexOf(Labels, label)]);
        return this;
    }

    public double[] Channel(IEnumerable<double> samples, string label) =>
        [.. samples.Chunk(Channels).Select(row => row[Array.IndexOf(Labels, label)])];

    /// <summary>Sends the recording, with each marker ahead of its chunk, and ends the graph.</summary>
    public TestGraph Through(string boxes, int chunk = 1000, Func<RunContext, RunContext>? change = null)
    {
        var graph = new TestGraph(TestGraph.Sources + boxes, change).Open(TestGraph.Eeg(Rate, Labels));
        Send(graph, 0, Samples, chunk);
        graph.End();
        return graph;
    }

    public void Send(TestGraph graph, int from, int to, int chunk = 1000)
    {
        for (var first = from; first < to; first += chunk)
        {
            var count = Math.Min(chunk, to - first);
            foreach (var square in Squares.Where(square => square >= first && square < first + count))
                graph.Mark("square", (double)square / Rate);
            graph.Send(first, count, (i, channel) => Values[(i * Channels) + channel]);
        }
    }
}
