namespace StreamAverager.Tests;

public class FilterTests
{
    private const double Rate = 500;

    [Test]
    public void The_gain_is_Butterworths(
        [Values("lowpass", "highpass")] string kind, [Values(1, 2, 5, 8)] int order, [Values(15, 30, 45)] double hertz)
    {
        var ratio = Math.Tan(Math.PI * hertz / Rate) / Math.Tan(Math.PI * 30 / Rate);
        var expected = 1 / Math.Sqrt(1 + Math.Pow(ratio, kind == "lowpass" ? 2 * order : -2 * order));

        Assert.That(Gain(Invariant($"type: filter, {kind}: 30, order: {order}"), hertz), Is.EqualTo(expected).Within(1e-9));
    }

    [TestCase(50, 0)]
    [TestCase(100, 0)]
    [TestCase(10, 1)]
    public void A_notch_removes_its_frequency_alone(double hertz, double gain) =>
        Assert.That(Gain("type: filter, notch: [50, 100]", hertz), Is.EqualTo(gain).Within(1e-3));

    [Test]
    public void A_cutoff_past_half_the_rate_is_a_mistake() => Assert.That(
        () => Gain("type: filter, lowpass: 250", 1), Throws.TypeOf<InputException>().With.Message.Contains("below half the rate, 250 Hz"));

    [Test]
    public void A_large_offset_causes_no_start_up_swing()
    {
        using var graph = new TestGraph(TestGraph.Sources + """
            band: { type: filter, input: eeg, highpass: 0.1 }
            cut: { type: epoch, input: band, markers: markers }
            clean: { type: reject, input: cut, peak_to_peak: 100, absolute: 100 }
            out: { type: probe, input: clean }
            """).Open(TestGraph.Eeg(Rate, "Fz", "Cz"));
        graph.Send(0, 2000, (i, _) => 4200 + (20 * Math.Sin(i / 8.0)));
        graph.Mark("1", 1);
        graph.Mark("1", 2);

        Assert.That(graph.Account.Count(Outcome.Arrived), Is.EqualTo(2));
    }

    [Test]
    public void A_bad_sample_spoils_neither_later_ones_nor_other_channels([Values(double.NaN, double.NegativeInfinity, 3e38)] double bad)
    {
        using var graph = ChannelTests.Through("type: filter, lowpass: 30", TestGraph.Eeg(Rate, [.. "abcdefghi".Select(c => $"{c}")]));
        graph.Send(0, 100, (i, channel) => channel != 8 ? 5 : i < 50 ? 1 : i == 50 ? bad : 900);

        var rows = graph.Probe.Values.Chunk(9).ToList();
        Assert.That(rows.SelectMany(row => row[..8]), Is.All.EqualTo(5).Within(1e-9));
        Assert.That(rows[50][8], Is.NaN);
        Assert.That(rows[51..].Select(row => row[8]), Is.All.EqualTo(900).Within(1e-9));
    }

    [Test]
    public void A_channel_among_many_gets_the_very_numbers_that_it_gets_alone([Values("causal", "zero")] string phase)
    {
        var box = $"type: filter, highpass: 1, lowpass: 30, order: 3, phase: {phase}";
        using var many = ChannelTests.Through(box, TestGraph.Eeg(Rate, [.. Enumerable.Range(0, 71).Select(i => $"E{i}")]));
        many.Send(0, 2000, Value);
        many.End();

        foreach (var channel in new[] { 0, 5, 31, 47, 70 })
        {
            using var alone = ChannelTests.Through(box, TestGraph.Eeg(Rate, "E"));
            alone.Send(0, 2000, (i, _) => Value(i, channel));
            alone.End();
            Assert.That(many.Probe.Values.Chunk(71).Select(row => row[channel]).SequenceEqual(alone.Probe.Values));
        }

        static double Value(int i, int channel) =>
            (i, channel) == (700, 5) ? double.NaN : (100 * channel) + (20 * Math.Sin(i * i * (channel + 1.0)));
    }

    [Test]
    public void Filters_start_afresh_after_a_gap([Values("type: filter, lowpass: 30", "type: decimate, factor: 4")] string box)
    {
        using var graph = ChannelTests.Through(box, TestGraph.Eeg(Rate, "Cz"));
        graph.Send(0, 500, (_, _) => 1);
        var before = graph.Probe.Values.Count;
        graph.Send(3000, 500, (_, _) => 900);

        Assert.That(graph.Probe.Values[before..], Is.Not.Empty.And.All.EqualTo(900).Within(1e-9));
        Assert.That(graph.Probe.Breaks, Is.EqualTo(1));
    }

    [Test]
    public void Decimation_shifts_no_latency_at_any_chunk_size([Values(1, 7, 1000)] int size)
    {
        using var graph = ChannelTests.Through("type: decimate, factor: 5", TestGraph.Eeg(Rate, "Cz"));
        for (var first = 0; first < 1000; first += size)
            graph.Send(first, Math.Min(size, 1000 - first), (i, _) => Math.Sin(Math.Tau * 10 * i / Rate));

        Assert.That(((SignalLayout)graph.Probe.Layouts[0]).Rate, Is.EqualTo(100));
        Assert.That(graph.Probe.Stamps, Is.EqualTo(Enumerable.Range(0, 190).Select(i => i / 100.0)).Within(1e-12));
        Assert.That(
            graph.Probe.Values[10..],
            Is.EqualTo(graph.Probe.Stamps[10..].Select(time => Math.Sin(Math.Tau * 10 * time))).Within(2e-3));
    }

    [Test]
    public void Decimation_takes_60_dB_off_what_would_alias([Values(51, 55, 70, 120, 240)] double hertz) =>
        Assert.That(Gain("type: decimate, factor: 5", hertz), Is.LessThan(1e-3));

    // A sine and a cosine side by side give the gain at a single sample.
    private static double Gain(string box, double hertz)
    {
        using var graph = ChannelTests.Through(box, TestGraph.Eeg(Rate, "sin", "cos"));
        graph.Send(0, 1500, (i, channel) => Math.Sin((Math.Tau * hertz * i / Rate) + (channel * Math.PI / 2)));
        return double.Hypot(graph.Probe.Values[^1], graph.Probe.Values[^2]);
    }
}
