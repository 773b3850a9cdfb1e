namespace StreamAverager.Tests;

/// <summary>Trigger lines as hardware drives them.</summary>
public class TriggerTests
{
    private const int Rate = Pulses.Rate, Samples = Pulses.Length, Spacing = 325;

    // At every phase of a decimation by five.
    private static readonly int[] Trials = [.. Enumerable.Range(0, 20).Select(trial => 252 + (trial * Spacing) + (trial % 5))];

    [Test]
    public void A_held_trigger_gives_one_marker_and_its_opening_level_none([Values(1, 3, 25, 100)] int chunkSize) =>
        Assert.That(Onsets("", chunkSize, [5, 5, 5, 0, 0, .. Enumerable.Repeat(5.0, 40), 0]), Is.EqualTo("5@5"));

    [TestCase("", new double[] { 0, 1, 1, 2, 2, 0, 2 }, "1@1 2@3 2@6", TestName = "A_code_may_follow_another_without_a_zero")]
    [TestCase("", new double[] { 0, 1, 1, 257, 257, 1, 1, 0 }, "1@1 257@3", TestName = "A_code_that_shows_again_is_no_new_marker")]
    [TestCase("mask: 0xFF", new double[] { 65280, 65482, 1114058, 65280 }, "202@1", TestName = "A_mask_removes_floating_bits")]
    [TestCase("min_samples: 2", new double[] { 0, 8, 0, 1, 3, 3, 2, 0, 0 }, "3@3", TestName = "Glitches_can_be_ignored")]
    [TestCase("", new[] { 0, double.NaN, 4, 4, 0, 4 }, "4@5", TestName = "A_level_after_a_NaN_is_no_onset")]
    [TestCase("", new double[] { 0, 0, 16, 17, 17, 0 }, "17@2", TestName = "Bits_that_rise_a_sample_apart_are_one_code")]
    [TestCase("", new double[] { 0, 16, 17, 19, 19, 3, 1, 0 }, "19@1", TestName = "So_are_those_that_fall_a_sample_apart")]
    [TestCase("", new double[] { 0, 16, 0, 16, 0, 1, 2, 0 }, "16@1 16@3 1@5 2@6", TestName = "A_code_of_one_sample_is_a_marker")]
    [TestCase("idle: 255", new double[] { 255, 15, 1, 1, 241, 255 }, "1@1", TestName = "Bits_settle_from_a_high_rest_too")]
    [TestCase("idle: 1", new double[] { 1, 0, 0, 1, 0 }, "0@1 0@4", TestName = "With_another_idle_level_0_is_a_code")]
    [TestCase("idle: -1", new double[] { -1, 5, 0, -1 }, "5@1 0@2", TestName = "A_rest_of_minus_1_is_no_pattern_of_bits")]
    [TestCase("idle: 255, mask: 255", new double[] { -1, -254, -254, -1 }, "2@1", TestName = "Idle_is_the_level_after_the_mask")]
    public void Triggers_follow_real_hardware(string settings, double[] levels, string expected) =>
        Assert.That(Onsets(settings, 2, levels), Is.EqualTo(expected));

    [Test]
    public void A_line_that_rests_high_needs_idle_and_says_so([Values(255, -1)] int rest)
    {
        using var unset = Run("", i => Since(i) < 5 ? 1 : rest);
        using var set = Run(Invariant($"idle: {rest}"), i => Since(i) < 5 ? 1 : rest);

        Assert.That(unset.Log.Warnings.Single(), Does.Contain(Invariant($"idle: {rest}")));
        AssertMarkers(set, "1");
    }

    [Test]
    public void A_photodiode_gives_one_marker_a_flash([Values(1, 1e-4, -1)] double scale, [Values(50, 200)] int fade)
    {
        var noise = new Random(1);
        double Diode(int i) => scale * (200 + (2800 * Math.Clamp(1 - ((Since(i) - 9.0) / fade), 0, 1)) + noise.Next(-40, 41));
        using var unset = Run("", Diode);
        using var set = Run(Invariant($"threshold: {1500 * scale}"), Diode);

        Assert.That(unset.Log.Warnings.Single(), Does.Contain("'threshold'"));
        AssertMarkers(set, "1");
    }

    [Test]
    public void A_line_that_falls_needs_idle_and_says_so()
    {
        using var unset = Run("threshold: 1500", i => Since(i) < 10 ? 200 : 3000);
        using var set = Run("threshold: 1500, idle: 3000", i => Since(i) < 10 ? 200 : 3000);

        Assert.That(unset.Log.Warnings.Single(), Does.Contain("'idle'"));
        AssertMarkers(set, "1");
    }

    [Test]
    public void Codes_reach_the_box_as_they_were_sent(
        [Values("decimate, factor: 5", "filter, highpass: 1, lowpass: 30", "filter, lowpass: 30, phase: zero", "reference")] string between,
        [Values(1, 2, 5)] int length, [Values("DIN", "1")] string channel)
    {
        using var graph = new TestGraph($$"""
            eeg: { type: lsl-inlet, unit: mV }
            some: { type: select, input: eeg, channels: [DIN, Cz, Pz] }
            changed: { input: some, type: {{between}} }
            t: { type: trigger, input: changed, channel: {{channel}} }
            out: { type: probe, input: t }
            """).Open(TestGraph.Eeg(Rate, "Cz", "Pz", "DIN"));
        graph.Send(0, Samples, (i, column) => column < 2 ? 0.02 * Math.Sin(i + column) : Since(i) < length ? 5 : 0);
        graph.End();

        AssertMarkers(graph, "5", within: between.StartsWith('d') ? 2.5 : 0);
    }

    private static int Since(int sample) => sample - Trials.LastOrDefault(trial => trial <= sample, -1000);

    private static void AssertMarkers(TestGraph graph, string code, double within = 0)
    {
        Assert.That(graph.Probe.Markers.Select(marker => marker.Code), Is.All.EqualTo(code));
        Assert.That(graph.Probe.Markers.Select(marker => marker.Time * Rate), Is.EqualTo(Trials).Within(within + 1e-6));
        Assert.That(graph.Log.Warnings, Is.Empty);
    }

    private static TestGraph Open(string settings, double rate) => new TestGraph(
        $"eeg: {{ type: lsl-inlet }}\nt: {{ type: trigger, input: eeg, channel: TRG, {settings} }}\nout: {{ type: probe, input: t }}")
        .Open(TestGraph.Eeg(rate, "TRG"));

    private static TestGraph Run(string settings, Func<int, double> level)
    {
        var graph = Open(settings, Rate);
        graph.Send(0, Samples, (i, _) => level(i));
        graph.End();
        return graph;
    }

    private static string Onsets(string settings, int chunkSize, double[] levels)
    {
        using var graph = Open(settings, rate: 1);
        for (var first = 0; first < levels.Length; first += chunkSize)
            graph.Send(first, Math.Min(chunkSize, levels.Length - first), (i, _) => levels[i]);
        graph.End();
        return string.Join(' ', graph.Probe.Markers.Select(marker => Invariant($"{marker.Code}@{marker.Time}")));
    }
}
