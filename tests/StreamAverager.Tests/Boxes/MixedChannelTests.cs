namespace StreamAverager.Tests;

/// <summary>Electrodes that share a stream with counters, clocks and sensors.</summary>
public class MixedChannelTests
{
    private const string Referenced = TestGraph.Sources + "car: { type: reference, input: eeg }\n";

    private static readonly ChannelInfo[] Electrodes =
        [.. "Cz Fz Pz Oz".Split(' ').Select(label => new ChannelInfo(label, "microvolts", "EEG"))];

    [TestCase("misc", "mg", 980, "")]
    [TestCase("EEG", "seconds", 1.7e9, "")]
    [TestCase("EEG", "mg", 980, "unit: uV")]
    public void What_is_no_voltage_stays_out_of_the_reference_and_as_it_is(string type, string unit, double level, string setting)
    {
        using var graph = Run(
            Referenced.Replace("lsl-inlet", $"lsl-inlet, {setting}", StringComparison.Ordinal) + Pulses.Cut(input: "car"),
            [.. Electrodes, new("X", unit, type), new("N", "", type)],
            (i, channel) => channel switch { 0 => Pulses.At(i), 4 => level, 5 => i, _ => 0 });

        Assert.That(graph.Probe.Zeros(), Is.EqualTo(Enumerable.Repeat(37.5, 20)));
        Assert.That(graph.Probe.Results[0].Values[4..6], Is.EqualTo(new[] { level, 200 }));
        Assert.That(graph.Log.Text, Does.Contain("left alone: X, N"));
    }

    [Test]
    public void The_channel_that_is_NaN_is_blamed_and_not_those_that_it_spoiled([Values("average", "[Pz, Oz]")] string reference)
    {
        using var graph = Run(
            $"{TestGraph.Sources}car: {{ type: reference, input: eeg, to: {reference} }}\n{Pulses.Cut(input: "car")}",
            Electrodes,
            (_, channel) => channel == 3 ? double.NaN : 0);

        Assert.That(graph.Account.ByReason(Outcome.Blamed), Is.EqualTo(new Dictionary<string, long> { ["Oz"] = 20 }));
        Assert.That(graph.Log.Warnings, Has.None.Contain("channel Cz"));
    }

    [Test]
    public void A_graph_written_by_hand_gets_the_advice_of_init([Values] bool selects)
    {
        var noise = new Random(1);
        using var graph = Run(
            $"{TestGraph.Sources}some: {{ type: select, input: eeg, exclude: [{(selects ? "Spare, N" : "Oz")}] }}\n"
            + "cut: { type: epoch, input: some, markers: markers }\nerp: { type: average, input: cut }",
            [.. Electrodes, new("Spare", "microvolts", "EEG"), new("N", "microvolts", "EEG")],
            (i, channel) => channel switch { 4 => 900 * Math.Sin(i / 20.0), 5 => i % 128, _ => 30 * noise.NextDouble() },
            lag: "0.0335");

        Assert.That(graph.Log.Warnings, Has.One.Contain("set 'delay: 0.0335' on 'markers'"));
        Assert.That(graph.Log.Warnings, Has.Exactly(selects ? 0 : 1).Match(@"Spare \(swings far more.*N \(counts up\).*'channels'"));
    }

    [TestCase("counts", "", 1)]
    [TestCase("counts", "unit: 0.5 mV", 500)]
    [TestCase("0.1 uV", "", 0.1)]
    public void A_unit_may_be_a_multiple(string declared, string setting, double microvolts)
    {
        using var graph = Run(
            $"eeg: {{ type: lsl-inlet, {setting} }}\nmarkers: {{ type: lsl-markers }}\n{Pulses.Cut()}", [new("Cz", declared)], (i, _) =>
                Pulses.At(i));

        Assert.That(graph.Probe.Zeros(), Is.All.EqualTo(50 * microvolts));
    }

    [Test]
    public void A_channel_that_does_not_vary_meets_no_target_and_has_no_SME([Values(0, 187_500)] double level)
    {
        using var folder = new TempFolder();
        var noise = new Random(1);
        using var graph = Run(
            $$"""
            {{TestGraph.Sources}}cut: { type: epoch, input: eeg, markers: markers, conditions: { a: 1 } }
            score: { type: measure, input: cut, channels: [Pz], start: 0.1, end: 0.3, target_sme: 1 }
            erp: { type: average, input: cut, mode: cumulative }
            table: { type: csv-writer, input: erp, path: '{{folder["erp.csv"]}}' }
            out: { type: probe, input: score.markers }
            """,
            Electrodes,
            (_, channel) => channel == 2 ? level : 30 * noise.NextDouble());
        graph.End();

        var sme = ErpSetFile.Read(folder["erp.csv"]).Conditions[0].Quality.Single(measure => measure.Name == QualityMeasure.Sme).Values;
        Assert.That(sme.Take(4).Select(double.IsNaN), Is.EqualTo(new[] { false, false, true, false }));
        Assert.That(graph.Probe.Markers, Is.Empty);
        Assert.That(graph.Log.Warnings, Has.One.Contain("at Pz cannot meet the target"));
    }

    [Test]
    public void The_box_whose_clock_is_not_LSLs_is_named()
    {
        using var graph = new TestGraph(TestGraph.Sources + Pulses.Cut()).Open(TestGraph.Eeg(250, "Cz"))
            .Open(TestGraph.TextMarkers, "markers");
        graph.Source().Receive(new RawBlock(new[] { 1.7e9 }, new[] { 0.0 }) { ArrivedAt = 500 });
        graph.Source("markers").Receive(new RawBlock(new[] { 500.0 }, default, new[] { "1" }) { ArrivedAt = 500 });

        Assert.That(graph.Log.Warnings, Has.One.Match("restamp: true.*That is 'eeg'"));
    }

    private static TestGraph Run(string boxes, ChannelInfo[] channels, Func<int, int, double> value, string lag = "0")
    {
        var stream = new StreamInfo("Amp", "EEG", channels.Length, Pulses.Rate, SampleFormat.Double64).WithChannels(channels);
        stream.Description.Add(System.Xml.Linq.XElement.Parse($"<synchronization><offset_mean>{lag}</offset_mean></synchronization>"));
        var graph = new TestGraph(boxes).Open(stream);
        Array.ForEach(Pulses.Trials, trial => graph.Mark("1", trial / 250.0));
        graph.Send(0, Pulses.Length, value);
        return graph;
    }
}
