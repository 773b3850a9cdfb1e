using CsCheck;

namespace StreamAverager.Tests;

public class ZeroPhaseTests
{
    private const string Zero = "type: filter, phase: zero, ";

    [TestCase("zero-0.1", 0.1, 0.1)]
    [TestCase("zero-1", 1, 0.1)]
    [TestCase("mne-default-0.1", 0.1, 0.2)]
    public void The_ERP_agrees_with_MNEs(string reference, double highpass, double tolerance)
    {
        var recording = new Attention();
        using var graph = recording.Through(
            Invariant($"band: {{ input: eeg, {Zero}highpass: {highpass}, lowpass: 30, order: 2 }}\n") + Attention.Averaging("band"));

        var rows = Csv.Read(Places.Shared("reference/mne/filtered.csv")).Where(row => row["filter"] == reference).ToList();
        var ours = rows.Select(row => row["sensor"]).Distinct().SelectMany(label =>
            recording.Channel(graph.Probe.Results[^1].Values, label));
        var rms = Attention.RmsBetween(ours, rows.Select(row => row.Number("average")));
        TestContext.Out.WriteLine(rms);
        Assert.That(graph.Probe.Results[^1].Count, Is.EqualTo(80));
        Assert.That(rms, Is.LessThan(tolerance));
    }

    [TestCase("highpass: 2, lowpass: 30, order: 3", 5)]
    [TestCase("lowpass: 30", 30)]
    [TestCase("notch: 50", 10)]
    public void A_sine_on_an_offset_keeps_its_phase_and_gets_the_causal_gain_twice(string edges, double hertz)
    {
        using var zero = ChannelTests.Through(Zero + edges, TestGraph.Eeg(500, "sin", "cos"));
        using var causal = ChannelTests.Through("type: filter, " + edges, TestGraph.Eeg(500, "sin", "cos"));
        zero.Send(0, 6000, (i, channel) => 4200 + Wave(i, channel));
        causal.Send(0, 6000, Wave);

        var (gain, level) = (Math.Pow(double.Hypot(causal.Probe.Values[^1], causal.Probe.Values[^2]), 2), edges[0] == 'h' ? 0 : 4200);
        Assert.That(zero.Probe.Values[4000..8000],
            Is.EqualTo(Enumerable.Range(4000, 4000).Select(at => level + (gain * Wave(at / 2, at % 2)))).Within(2e-3));
        Assert.That(zero.Probe.Stamps[2000], Is.EqualTo(4));

        double Wave(int i, int channel) => Math.Sin((Math.Tau * hertz * i / 500) + (channel * Math.PI / 2));
    }

    [Test]
    public void No_sample_waits_longer_than_declared_and_the_end_gives_out_the_rest()
    {
        using var graph = ChannelTests.Through(Zero + "highpass: 0.1, lowpass: 30, order: 2", TestGraph.Eeg(128, "Cz", "Status"));
        for (var i = 0; i < 1000; i++)
        {
            graph.Send(i, 1, (sample, _) => sample % 9);
            Assert.That((i - graph.Probe.Stamps.Count) / 128.0, Is.LessThan(3.25));
        }

        graph.End();

        Assert.That(graph["box"].Plan.Delay, Is.EqualTo(new SignalDelay(3, 3.25)));
        Assert.That(graph.Probe.Values.Chunk(2).Select(row => row[1]), Is.EqualTo(Enumerable.Range(0, 1000).Select(i => i % 9)));
    }

    [Test]
    public void A_NaN_stays_one_sample_of_one_channel([Values("lowpass: 30", "highpass: 1")] string edges)
    {
        using var graph = ChannelTests.Through(Zero + edges, TestGraph.Eeg(128, "Fz", "Cz"));
        graph.Send(0, 1000, (i, channel) => (i, channel) == (500, 1) ? double.NaN : 900);
        graph.End();

        Assert.That(graph.Probe.Values[1001], Is.NaN);
        Assert.That(graph.Probe.Values.Where((_, at) => at != 1001), Is.All.EqualTo(edges[0] == 'h' ? 0 : 900).Within(1e-6));
    }

    [Test]
    public void Chunk_sizes_change_no_result_of_any_cleaning_box()
    {
        var recording = new Attention().With("Pz", 30.3, 41, (_, _) => 187_500).With("Oz", 70, 80, (_, _) => double.NaN);
        var boxes = Attention.Band + """
            blinks: { type: ica, input: band, calibration: 30 }
            sums: { type: derive, input: blinks, channels: { ROI: (P3 + P4) / 2 } }
            common: { type: reference, input: sums, to: [T7, T8], implicit: FCz }
            cut: { type: epoch, input: common, markers: markers, keep_non_finite: true }
            mended: { type: repair, input: cut }
            clean: { type: reject, input: mended, step: 70, exclude: [EOG1] }
            out: { type: probe, input: clean }
            """;
        var whole = Run([12_000]);

        Assert.That(whole, Has.Count.GreaterThan(15 * 129 * 34));
        Gen.Int[1, 700].Array[1, 6].Check(sizes => Assert.That(Run(sizes).SequenceEqual(whole)), cases: 6);

        List<double> Run(int[] sizes)
        {
            using var graph = new TestGraph(TestGraph.Sources + boxes).Open(TestGraph.Eeg(Attention.Rate, recording.Labels));
            for (int first = 0, turn = 0; first < 12_000; first += sizes[turn++ % sizes.Length])
                recording.Send(graph, first, Math.Min(first + sizes[turn % sizes.Length], 12_000), chunk: 12_000);
            graph.End();
            return [.. graph.Probe.Results.SelectMany(result => result.Values)];
        }
    }

    [TestCase("phase: zero, highpass: 0.1, lookahead: 0.5", "line 4: box: a lookahead of 0.5 s is too short")]
    [TestCase("highpass: 0.1, lookahead: 5", "Set 'phase: zero'")]
    [TestCase("phase: zero, highpass: 0.1, lookahead: 3000", "at most 600")]
    [TestCase("phase: zero, highpass: 0.1, lookahead: 600", "a box may take 4 GB")]
    public void A_lookahead_that_cannot_work_is_refused(string settings, string message) => Assert.That(
        () => ChannelTests.Through("type: filter, " + settings, TestGraph.Eeg(1e6, "Cz")),
        Throws.TypeOf<InputException>().With.Message.Contains(message));

    [TestCase("highpass: 1", "type: baseline", true)]
    [TestCase("highpass: 1, phase: zero", "type: baseline", false)]
    [TestCase("highpass: 0.1", "type: baseline", false)]
    [TestCase("highpass: 1", "type: spectrum", false)]
    public async Task Check_and_run_warn_of_a_causal_high_pass_that_distorts_an_ERP(string band, string then, bool warns)
    {
        using var folder = new TempFolder();
        var graph = folder.Write("g.yaml", TestGraph.Yaml(TestGraph.Sources + $$"""
            band: { type: filter, input: eeg, {{band}} }
            cut: { type: epoch, input: band, markers: markers }
            box: { input: cut, {{then}} }
            erp: { type: average, input: box }
            """));
        var input = folder.Write("in.csv", "time,Cz,Marker\n0,1,0\n0.01,2,1\n0.02,3,0\n");

        foreach (var call in new[] { await Call.RunAsync("check", graph), await Call.RunAsync("run", graph, "--input", input) })
            Assert.That(call.Error.Contains("line 5: band: a causal high-pass at 1 Hz distorts the ERP. Set 'phase: zero'"),
                Is.EqualTo(warns), call.Error);
    }
}
