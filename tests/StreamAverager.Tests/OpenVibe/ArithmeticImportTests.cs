using System.Numerics;
using StreamAverager.OpenVibe;

namespace StreamAverager.Tests;

public class ArithmeticImportTests
{
    private const ulong SettingsFile = 0x8d21ff41_df6afe7e;

    [Test]
    public void Neurofeedback_gives_the_cropped_power_of_its_band()
    {
        var recording = new Attention();
        recording.Labels[Array.IndexOf(recording.Labels, "T7")] = "Reference";
        using var graph = Play("neurofeedback", recording, Attention.Rate, last: "math-2");

        var expected = BandPower(graph.ProbeNamed("filtered").Values, channels: 1, step: 13)
            .Select(power => Math.Clamp(power, 12.033257, 40.740842) - 26.38705).ToList();
        Assert.That(expected.Distinct().Count(), Is.GreaterThan(100));
        Assert.That(graph.ProbeNamed("result").Results.SelectMany(result => result.Values), Is.EqualTo(expected).Within(1e-9));
    }

    [Test]
    public void The_topographic_map_gives_the_power_of_each_channel()
    {
        var recording = new Attention();
        recording.Labels[0] = "Nz";
        using var graph = Play("topographic-map", recording, Attention.Rate, last: "average");

        Assert.That(
            graph.ProbeNamed("result").Results.SelectMany(result => result.Values).ToArray(),
            Is.EqualTo(BandPower(graph.ProbeNamed("filtered").Values, channels: 31, step: 8).ToArray()).Within(1e-9));
    }

    [Test]
    public void The_oscilloscope_gives_the_spectrum_of_two_mean_laplacians()
    {
        const int Length = 4 * 64;
        string[] labels = ["CP4", "Nz", "C3", "C4", "FC3", "FC4", "C5", "C1", "C2", "C6", "CP3"];
        var recording = new Attention();
        for (var i = 0; i < Attention.Channels; i++)
            recording.Labels[i] = i < labels.Length ? labels[i] : Invariant($"E{i}");
        using var graph = Play("InstantOscilloscope", recording, rate: 512, last: "spectra", cues: [2, 7]);

        var (filtered, stamps) = (graph.ProbeNamed("filtered").Values, graph.ProbeNamed("filtered").Stamps);
        int[] starts = [.. new[] { 2.5, 7.5 }.Select(time => stamps.Index().MinBy(stamp => Math.Abs(stamp.Item - time)).Index)];
        var expected =
            from bin in Enumerable.Range(1, (Length / 2) - 1)
            from sites in new[] { "C3 FC3 C5 C1 CP3".Split(' '), "C4 FC4 C2 C6 CP4".Split(' ') }
            select 2 * Enumerable.Range(0, Length).Aggregate(Complex.Zero, (sum, i) =>
                sum + Complex.FromPolarCoordinates(Laplacian(sites, i), -Math.Tau * bin * i / Length)).Magnitude / Length;
        Assert.That(graph.ProbeNamed("result").Results[^1].Values[2..^2], Is.EqualTo(expected).Within(1e-9));

        double Laplacian(string[] sites, int i) => starts.Average(start => sites
            .Select((site, n) => (n == 0 ? 4 : -1) * filtered[((start + i) * Attention.Channels) + Array.IndexOf(labels, site)]).Sum());
    }

    [TestCase("1 0 -1;0.5  .5\n2e-1|2|3|", new[] { -99, 25.5 })]
    [TestCase("0;0;0|1|3", new[] { 0.0 })]
    [TestCase("1|1|1|${Player_ScenarioDirectory}/filter.txt", new[] { 321.0, -1 })]
    public void A_spatial_filter_applies_by_position_whatever_the_labels(string settings, double[] expected)
    {
        using var folder = new TempFolder();
        folder.Write(
            "filter.txt", "# trained\r\n[\r\n [ \"a 1\" \"\" ]\r\n [ \"x\" \"y\" \"z\" ]\r\n]\r\n[ [ 1 2 3 ] ]\r\n[ [ -1 0 0 ] ]\r\n");
        var scenario = new ScenarioBuilder().Then(BoxClass.SpatialFilter, settings.Split('|'));
        using var graph = Probed(Import(scenario, folder, out var warnings), ("result", "spatial"))
            .Open(TestGraph.Eeg(100, "3", "S1", "1"));
        graph.Send([1, 10, 100], [0]);

        Assert.That(graph.Probe.Values, Is.EqualTo(expected).Within(1e-12));
        Assert.That(warnings, Is.Empty);
    }

    [Test]
    public void A_trained_filter_of_many_channels_arrives_whole_from_its_settings_file()
    {
        const int Size = 96;
        double[] weights = [.. Enumerable.Range(0, Size * Size).Select(i => Math.Sin(i) * 1e-5)];
        using var folder = new TempFolder();
        string[] values = [string.Join(' ', weights.Select(weight => Invariant($"{weight:e16}"))), "96", "96", ""];
        var settings = string.Concat(values.Select(value => $"<SettingValue>{value}</SettingValue>"));
        folder.Write("xdawn.cfg", $"<OpenViBE-SettingsOverride>{settings}</OpenViBE-SettingsOverride>");
        var scenario = new ScenarioBuilder().Then(BoxClass.SpatialFilter, "1", "1", "1", "").WithAttribute(SettingsFile, "xdawn.cfg");

        using var graph = Probed(Import(scenario, folder, out _), ("result", "spatial"))
            .Open(TestGraph.Eeg(100, [.. Enumerable.Range(0, Size).Select(i => Invariant($"E{i}"))]));
        graph.Send(0, 1, (_, channel) => channel);

        Assert.That(graph.Probe.Values, Is.EqualTo(weights.Chunk(Size).Select(row => row.Select((w, i) => w * i).Sum())).Within(1e-15));
    }

    [TestCase("1 2 3|2|2|", "has 3 coefficients, but 2 outputs of 2 inputs need 4")]
    [TestCase("0,5;0,5|1|2|", "has 4 coefficients")]
    [TestCase("1 nan|1|2|", "'nan', which is no number")]
    [TestCase("1 2|1|2|", "the formulas are for 2 channels, but the input has 3")]
    [TestCase("1 2 3 0|1|4|", "the formulas are for 4 channels, but the input has 3")]
    public void Coefficients_that_do_not_fit_are_refused(string settings, string message)
    {
        using var folder = new TempFolder();
        var scenario = new ScenarioBuilder().Then(BoxClass.SpatialFilter, settings.Split('|'));

        Assert.That(
            () => Probed(Import(scenario, folder, out _)).Open(TestGraph.Eeg(100, "Fz", "Cz", "Pz")),
            Throws.TypeOf<InputException>().With.Message.Contains(message));
    }

    [TestCase("SimpleDsp", "a-b", "It has no counterpart, so the formula 'a-b' is not applied", "type: window")]
    [TestCase("SimpleDsp", "x+rand(1)", "there is no function 'rand'", "type: window")]
    [TestCase("SimpleDsp", "X^2", "exclusive or", "formula: 'X~2'")]
    [TestCase("SimpleDsp", "abs(A) * 1e-3", "", "formula: 'abs(x) * 1e-3'")]
    [TestCase("SpatialFilter", "1|1|1|../elsewhere.txt", "is not in the scenario's folder", "type: window")]
    [TestCase("SpatialFilter", "${Weights}|1|1|", "the channels are not combined", "type: window")]
    [TestCase("Crop", "Max|-5|2.5", "", "formula: 'min(x, 2.5)'")]
    [TestCase("SignalAverage", "", "which is a guess", "type: window-mean, input: chunks")]
    public void A_box_is_carried_over_or_named(string type, string settings, string warning, string expected)
    {
        using var folder = new TempFolder();
        var scenario = new ScenarioBuilder().Then(Enum.Parse<BoxClass>(type), settings.Split('|')).Then(BoxClass.TimeEpoching, "1", "1");

        Assert.That(Import(scenario, folder, out var warnings), Does.Contain(expected));
        Assert.That(warnings, warning is "" ? Is.Empty : Has.Some.Contains(warning));
    }

    /// <summary>The mean square of windows of a second, averaged over the last four.</summary>
    private static IEnumerable<double> BandPower(List<double> signal, int channels, int step) =>
        from last in Enumerable.Range(3, (((signal.Count / channels) - Attention.Rate) / step) - 2)
        from channel in Enumerable.Range(0, channels)
        select Enumerable.Range(last - 3, 4).Average(window =>
            Enumerable.Range(window * step, Attention.Rate).Average(i => Math.Pow(signal[(i * channels) + channel], 2)));

    private static string Import(ScenarioBuilder scenario, TempFolder folder, out List<string> warnings)
    {
        scenario.Root.Save(folder["scenario.xml"]);
        return ScenarioImporter.Import(folder["scenario.xml"], (warnings = []).Add);
    }

    private static TestGraph Probed(string graph, params (string Name, string Input)[] probes) => new(string.Join('\n', graph.Split('\n')
        .SkipWhile(line => line != "boxes:").Skip(1).Where(line => line != "").Select(line => line[2..])
        .Concat(probes.Select(probe => $"{probe.Name}: {{ type: probe, input: {probe.Input} }}"))));

    /// <summary>The filters have tests of their own, so the expected values start from the filtered signal.</summary>
    private static TestGraph Play(string scenario, Attention recording, double rate, string last, params double[] cues)
    {
        var text = ScenarioImporter.Import(Places.Shared($"reference/openvibe/scenarios/{scenario}.xml"), _ => { });
        var graph = Probed(text, ("filtered", "filter"), ("result", last)).Open(TestGraph.Eeg(rate, recording.Labels));
        foreach (var cue in cues)
            graph.Mark("770", cue);
        graph.Send(0, 6400, (i, channel) => recording.Values[(i * Attention.Channels) + channel]);
        return graph;
    }
}
