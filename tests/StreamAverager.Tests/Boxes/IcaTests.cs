namespace StreamAverager.Tests;

public class IcaTests
{
    private const string Ica = "blinks: { type: ica, input: band }\n", Signal = "signal: { type: probe, input: blinks }\n";
    private const string Nothing = "blinks: { type: select, input: band, exclude: [] }\n";

    // The peaks above 100 µV at FPz, by SciPy.
    private static readonly double[] Blinks =
        [4.09, 24.92, 42.83, 73.15, 92.07, 135.51, 162.51, 165.91, 168.22, 171.17, 179.48, 183.38, 208.2, 224.03];

    [Test]
    public void Blinks_go_every_trial_stays_and_the_ERP_hardly_moves()
    {
        var recording = new Attention();
        using var before = recording.Through(Attention.Band + Nothing + Signal + Attention.Averaging("blinks"));
        using var after = recording.Through(Attention.Band + Ica + Signal + Attention.Averaging("blinks"));

        var moved = Attention.RmsBetween(Erp(recording, before), Erp(recording, after));
        TestContext.Out.WriteLine($"{MeanBlink(recording, before)} to {MeanBlink(recording, after)}; Pz moved {moved}");
        Assert.That(MeanBlink(recording, before), Is.EqualTo(324).Within(5));
        Assert.That(MeanBlink(recording, after), Is.LessThan(50));
        Assert.That(after.Account.Count(Outcome.Arrived), Is.EqualTo(80));
        Assert.That(moved, Is.LessThan(0.5));
        Assert.That(after["blinks"].Notes.Single(), Does.StartWith("Removing 1 blink component").And.Contain("FPz"));
        Assert.That(after.Log.Warnings, Is.Empty);
    }

    [Test]
    public void An_average_reference_does_not_stop_it()
    {
        var recording = new Attention();
        using var graph = recording.Through(
            Attention.Band + "common: { type: reference, input: band }\nblinks: { type: ica, input: common }\n" + Signal);

        Assert.That(MeanBlink(recording, graph), Is.LessThan(50));
    }

    [TestCase(0, 0)]
    [TestCase(0, double.NaN)]
    [TestCase(30, 187_500)]
    [TestCase(100, double.NaN)]
    [TestCase(100, 187_500)]
    public void A_channel_that_dies_does_not_spread_to_the_others(double from, double level)
    {
        var recording = new Attention().With("F3", from, 999, (_, _) => level);
        using var sound = new Attention().Through(Attention.Band + Ica + Attention.Averaging("blinks"));
        using var graph = recording.Through(Attention.Band + Ica + Signal + Attention.Averaging("blinks"));

        Assert.That(MeanBlink(recording, graph), Is.LessThan(60));
        Assert.That(Attention.RmsBetween(Erp(recording, graph), Erp(recording, sound)), Is.LessThan(0.5));
    }

    [TestCase("channels: [FPz, Fz, Cz, Pz]", "ICA needs 6 electrodes")]
    [TestCase("exclude: [FPz, EOG1, EOG2, F3, Fz, F4]", "under 'eog'")]
    [TestCase("exclude: []", "no component is clearly blinks")]
    public void Without_the_channels_or_the_blinks_it_says_so_and_changes_nothing(string choice, string message)
    {
        using var graph = new TestGraph(TestGraph.Sources + $$"""
            some: { type: select, input: eeg, {{choice}} }
            blinks: { type: ica, input: some, calibration: 18 }
            before: { type: probe, input: some }

            """ + Signal);
        var recording = new Attention();

        // Nobody blinks from 95 to 130 s.
        recording.Send(graph.Open(TestGraph.Eeg(Attention.Rate, recording.Labels)), 95 * Attention.Rate, 130 * Attention.Rate);

        Assert.That(graph.ProbeNamed("signal").Values.SequenceEqual(graph.ProbeNamed("before").Values));
        Assert.That(graph.Log.Warnings.Single(), Does.Contain("Nothing is removed").And.Contain(message));
    }

    [Test]
    public void A_gap_gives_out_the_calibration_so_far_and_live_gives_the_same_numbers()
    {
        var recording = new Attention();
        using var network = new TestNetwork();
        var results = Array.ConvertAll([null, network.Lsl], lsl =>
        {
            using var graph = new TestGraph(TestGraph.Sources + Attention.Band + Ica + Signal, context => context with { Lsl = lsl });
            graph.Open(TestGraph.Eeg(Attention.Rate, recording.Labels));
            recording.Send(graph, 0, 30 * Attention.Rate);
            recording.Send(graph, 35 * Attention.Rate, 40 * Attention.Rate);
            if (lsl is null)
                Assert.That(graph.Probe.Stamps, Has.Count.EqualTo(30 * Attention.Rate));
            recording.Send(graph, 40 * Attention.Rate, 100 * Attention.Rate);
            graph.End();

            Assert.That((graph.Probe.Stamps.Count, graph.Probe.Breaks), Is.EqualTo((95 * Attention.Rate, 1)));
            Assert.That(graph["blinks"].Notes, Has.Count.EqualTo(2).And.All.StartWith("Removing"));
            return graph.Probe.Values;
        });

        Assert.That(results[0].SequenceEqual(results[1]));
    }

    [Test]
    public void A_calibration_before_the_cap_is_on_is_repeated_and_chunks_and_speed_change_nothing()
    {
        var recording = new Attention();
        Array.Clear(recording.Values, 0, 25 * Attention.Rate * Attention.Channels);
        using var network = new TestNetwork();
        const string Boxes = Attention.Band + "blinks: { type: ica, input: band, calibration: 30 }\n" + Signal;
        using var offline = recording.Through(Boxes, chunk: 10_000);
        using var live = recording.Through(Boxes, chunk: 77, context => context with { Lsl = network.Lsl });

        Assert.That(offline["blinks"].Notes, Has.Count.EqualTo(2).And.One.Contains("is repeated").And.One.StartsWith("Removing"));
        Assert.That(MeanBlink(recording, offline), Is.LessThan(75));
        Assert.That(offline.Probe.Stamps, Has.Count.EqualTo(recording.Samples));
        Assert.That(live.Probe.Values.SequenceEqual(offline.Probe.Values));
    }

    [Test]
    public void A_signal_that_goes_silent_stays_a_number()
    {
        var recording = new Attention();
        Array.Clear(recording.Values, 100 * Attention.Rate * Attention.Channels, 10 * Attention.Rate * Attention.Channels);
        using var graph = recording.Through(Attention.Band + Ica + Signal);

        Assert.That(graph.Probe.Values.TrueForAll(double.IsFinite));
    }

    [Test]
    public void Saved_state_keeps_what_was_found()
    {
        var recording = new Attention();
        const string Boxes = TestGraph.Sources + "blinks: { type: ica, input: eeg }\n" + Signal;
        using TestGraph first = new(Boxes), second = new(Boxes);
        recording.Send(first.Open(TestGraph.Eeg(Attention.Rate, recording.Labels)), 0, 9000);

        second.ResumeFrom(first);
        recording.Send(first, 9000, 10_000);
        recording.Send(second.Open(first.Source().Stream!), 9000, 10_000);

        Assert.That(second.Probe.Values.SequenceEqual(first.Probe.Values[(9000 * Attention.Channels)..]));
        Assert.That(second["blinks"].Notes, Has.Count.EqualTo(1).And.EqualTo(first["blinks"].Notes));
    }

    [Test]
    public void A_calibration_that_would_not_fit_in_memory_is_refused() => Assert.That(
        () => ChannelTests.Through("type: ica, calibration: 1800", TestGraph.Eeg(1e5, "Fp1", "Cz")),
        Throws.TypeOf<InputException>().With.Message.Contains("a box may take 4 GB. Lower calibration"));

    private static double[] Erp(Attention recording, TestGraph graph) =>
        recording.Channel(graph.ProbeNamed("out").Results[^1].Values, "Pz");

    private static double MeanBlink(Attention recording, TestGraph graph)
    {
        var wave = recording.Channel(graph.ProbeNamed("signal").Values, "FPz");
        var mean = Enumerable.Range(-64, 128).Select(lag =>
            Blinks.Average(time => wave[(int)Math.Round(time * Attention.Rate) + lag])).ToList();
        return mean.Max() - mean.Min();
    }
}
