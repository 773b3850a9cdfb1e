namespace StreamAverager.Tests;

public class ChannelTests
{
    [TestCase(32, "E32", "33")]
    [TestCase(40, "E32", "E33")]
    [TestCase(0, "32", "33")]
    public void The_channel_count_is_trusted_over_the_description(int described, string label32, string label33)
    {
        var stream = new StreamInfo("Amp", "EEG", 38, 100, SampleFormat.Float32)
            .WithChannels(Enumerable.Range(1, described).Select(i => new ChannelInfo(Invariant($"E{i}"))));
        using var graph = Through("type: select, exclude: []", stream);

        Assert.That(
            graph.Probe.Layouts.Single().Labels.ToList(),
            Has.Count.EqualTo(38).And.ItemAt(31).EqualTo(label32).And.ItemAt(32).EqualTo(label33));
        Assert.That(graph.Log.Warnings, Has.Count.EqualTo(1).And.All.Contain(Invariant($"38 channels but describes {described}")));
    }

    [Test]
    public void An_absent_label_is_an_error_that_lists_those_present() => Assert.That(
        () => Through("type: select, channels: [Pz]", TestGraph.Eeg(100, "Fz", "Cz")),
        Throws.TypeOf<InputException>().With.Message.EndsWith("line 4: box: there is no channel 'Pz'. The stream has Fz, Cz."));

    [TestCase("microvolts", "", 2e-5, true)]
    [TestCase("microvolts", ", unit: V", 20, false)]
    [TestCase("volts", "", 20, false)]
    [TestCase("0", "", 20, false)]
    public void Declared_units_are_converted_and_implausible_ones_are_only_warned_of(
        string declared, string setting, double expected, bool warns)
    {
        using var graph = new TestGraph($"eeg: {{ type: lsl-inlet{setting} }}\nout: {{ type: probe, input: eeg }}");
        graph.Open(TestGraph.Eeg(100, "Cz", "Status").WithChannels([new("Cz", declared), new("Status", declared)]));
        graph.Send(0, 200, (i, channel) => channel == 0 ? 2e-5 * Math.Cos(i) : 7);

        Assert.That(graph.Probe.Values[..2], Is.EqualTo(new[] { expected, 7 }).Within(1e-12));
        Assert.That(
            graph.Log.Warnings.Count(warning => warning.Contains("implausible", StringComparison.Ordinal)),
            Is.EqualTo(warns ? 1 : 0));
    }

    [Test]
    public void Select_keeps_channels_in_the_order_given()
    {
        using var graph = Through("type: select, channels: [pz, 1, Cz], exclude: Cz", TestGraph.Eeg(100, "Fz", "Cz", "Pz"));
        graph.Send(0, 2, (i, channel) => (10 * i) + channel);

        Assert.That(graph.Probe.Values, Is.EqualTo(new[] { 2.0, 0, 12, 10 }));
    }

    [TestCase("average", new[] { -2.0, -1, 3, 99 })]
    [TestCase("average, implicit: FCz", new[] { -1.25, -0.25, 3.75, 99, -2.25 })]
    [TestCase("[Fz, M1], implicit: M1", new[] { 0.5, 1.5, 5.5, 99, -0.5 })]
    [TestCase("[Fz, Cz]", new[] { -0.5, 0.5, 4.5, 99 })]
    public void A_reference_is_subtracted_from_all_but_trigger_channels(string to, double[] expected)
    {
        using var graph = Through($"type: reference, to: {to}", TestGraph.Eeg(100, "Fz", "Cz", "Pz", "TRIGGER"));
        graph.Send([1, 2, 6, 99], [0]);

        Assert.That(graph.Probe.Values, Is.EqualTo(expected));
    }

    [TestCase("peak_to_peak: 100", 101, "peak_to_peak")]
    [TestCase("peak_to_peak: 100", 100, null)]
    [TestCase("absolute: 50", -51, "absolute")]
    [TestCase("peak_to_peak: 100, exclude: Cz", 500, null)]
    [TestCase("step: 50", 510, "step")]
    [TestCase("step: 50", 490, null)]
    [TestCase("flat: 0.5", 0.4, "flat")]
    [TestCase("peak_to_peak: 100, channels: Fz", 500, null)]
    [TestCase("peak_to_peak: 100, end: 0.09", 500, null)]
    [TestCase("peak_to_peak: 100, start: 0.1", 500, "peak_to_peak")]
    public void Reject_counts_the_reason_and_the_channel(string limits, double spike, string? reason)
    {
        using var graph = EpochTests.Cutting("start: 0, end: 0.2", then: $"type: reject, {limits}", "Fz", "Cz");
        graph.Send(0, 100, (i, channel) => channel == 0 ? i % 2 : i == 60 ? spike : 0);
        graph.Mark("1", 0.5);

        Assert.That(graph.Account.ByReason(Outcome.Rejected).Keys.SingleOrDefault(), Is.EqualTo(reason));
        Assert.That(graph.Account.ByReason(Outcome.Blamed).Keys.SingleOrDefault(), Is.EqualTo(reason is null ? null : "Cz"));
    }

    internal static TestGraph Through(string box, StreamInfo stream) =>
        new TestGraph($"eeg: {{ type: lsl-inlet }}\nbox: {{ input: eeg, {box} }}\nout: {{ type: probe, input: box }}").Open(stream);
}
