using System.Text.Json.Nodes;

namespace StreamAverager.Tests;

public class SpectrumTests
{
    private const string Windows = "eeg: { type: lsl-inlet }\ncut: { type: window, input: eeg }\n";

    private const string Spectra = Windows + """
        each: { type: spectrum, input: cut, scale: amplitude, low: 10, high: 11 }
        mean: { type: average, input: each, mode: cumulative, interval: student }

        """;

    private const string Features = Windows + """
        psd: { type: spectrum, input: cut }
        each: { type: band-power, input: psd, bands: { alpha: [8, 13], beta: [13, 30] } }
        mean: { type: average, input: each, mode: cumulative, interval: student }

        """;

    // A sine's power is half its squared amplitude, and the standard error of two values is half their distance.
    [TestCase(Spectra, "frequency", "10", 3, 1, "microvolts")]
    [TestCase(Features, "feature", "alpha", 5, 3, "microvolts^2")]
    public void Averages_are_saved_with_their_axis_and_unit(string boxes, string axis, string point, int mean, int error, string unit)
    {
        using var folder = new TempFolder();
        using var graph = Open(boxes + $"out: {{ type: csv-writer, input: mean, path: '{folder["out.csv"]}' }}");
        graph.Send(0, 200, Sines);
        graph.End();

        var row = Csv.Read(folder["out.csv"]).Single(row => row["sensor"] == "Oz" && row[axis] == point);
        double[] saved = [row.Number("average"), row.Number("se"), row.Number("n")];
        Assert.That(saved, Is.EqualTo(new double[] { mean, error, 2 }).Within(1e-9));
        Assert.That((string)JsonNode.Parse(File.ReadAllText(folder["out.json"]))!["unit"]!, Is.EqualTo(unit));
        Assert.That(graph.Account.Count(Outcome.Received), Is.EqualTo(2));
    }

    [TestCase(Spectra, "rows", "frequency n condition Oz Cz", new[] { 10.0, 1, 0, 2, 0 })]
    [TestCase(Spectra, "flat", "n condition Oz@10 Cz@10 Oz@11", new[] { 1.0, 0, 2, 0, 1 })]
    [TestCase(Features, "rows", "feature n condition Oz Cz", new[] { 0.0, 1, 0, 2, 0 })]
    [TestCase(Features, "flat", "n condition Oz@alpha Cz@alpha Oz@beta Cz@beta", new[] { 1.0, 0, 2, 0, 0, 18 })]
    public async Task Averages_are_published(string boxes, string layout, string labels, double[] expected)
    {
        using var network = new TestNetwork();
        using var graph = new TestGraph(
            boxes + $"out: {{ type: lsl-outlet, input: mean, layout: {layout} }}", context => context with { Lsl = network.Lsl });
        graph.Open(TestGraph.Eeg(100, "Oz", "Cz"));
        var inlet = await network.SubscribeAsync("out");

        graph.Send(0, 200, Sines);
        var (values, _) = await TestNetwork.PullAsync(inlet, layout == "rows" ? 4 : 2);
        graph.End();

        Assert.That(string.Join(' ', inlet.Info.Channels.Select(channel => channel.Label)), Does.StartWith(labels));
        Assert.That(values[..expected.Length], Is.EqualTo(expected).Within(1e-5));
    }

    [Test]
    public void Relative_power_is_a_share_of_a_wider_band()
    {
        using var graph = Open(Windows + """
            psd: { type: spectrum, input: cut, high: 40 }
            bands: { type: band-power, input: psd, relative_to: [1, 40] }
            out: { type: probe, input: bands }
            """);
        graph.Send(0, 100, (i, channel) => Sines(i, 0) + (channel * Sines(i, 1)));

        Assert.That(((MatrixLayout)graph.Probe.Layouts[0]).Axis.Labels, Is.EqualTo(new[] { "delta", "theta", "alpha", "beta" }));
        Assert.That(graph.Probe.Results[0].Values, Is.EqualTo(new[] { 0, 0, 0, 0, 1, 0.1, 0, 0.9 }).Within(1e-9));
    }

    [Test]
    public void The_spectrum_of_an_average_keeps_its_count_but_not_its_interval()
    {
        using var graph = Open(Windows + """
            mean: { type: average, input: cut, mode: block, count: 2, interval: student }
            evoked: { type: spectrum, input: mean, scale: amplitude, low: 10, high: 10 }
            out: { type: probe, input: evoked }
            """);
        graph.Send(0, 200, Sines);

        var result = graph.Probe.Results.Single();
        Assert.That(result.Values, Is.EqualTo(new[] { 3.0, 0 }).Within(1e-9));
        Assert.That((result.Count, result.Error.Length, ((MatrixLayout)graph.Probe.Layouts[0]).HasInterval), Is.EqualTo((2L, 0, false)));
    }

    [TestCase("a: { type: spectrum, input: cut, high: 60 }", "above half the rate")]
    [TestCase("a: { type: spectrum, input: cut }\nb: { type: spectrum, input: a }", "needs epochs")]
    [TestCase("a: { type: band-power, input: cut }", "Put a spectrum box before it")]
    [TestCase("a: { type: spectrum, input: cut, scale: amplitude }\nb: { type: band-power, input: a }", "scale: density")]
    [TestCase("a: { type: spectrum, input: cut, high: 20 }\nb: { type: band-power, input: a }", "13 to 30 Hz is not within")]
    [TestCase("a: { type: spectrum, input: cut }\nb: { type: band-power, input: a, bands: { x: [9, 8] } }", "two rising frequencies")]
    public void A_setting_that_does_not_fit_is_explained(string boxes, string message) =>
        Assert.That(() => Open(Windows + boxes).Dispose(), Throws.Exception.With.Message.Contains(message));

    private static TestGraph Open(string boxes) => new TestGraph(boxes).Open(TestGraph.Eeg(100, "Oz", "Cz"));

    // Oz has 10 Hz, of 2 µV in the first second and 4 µV in the next. Cz has 20 Hz of 6 µV.
    private static double Sines(int sample, int channel) =>
        channel == 0 ? 2 * (1 + (sample / 100)) * double.SinPi(sample / 5.0) : 6 * double.SinPi(sample / 2.5);
}
