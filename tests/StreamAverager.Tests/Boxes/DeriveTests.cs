namespace StreamAverager.Tests;

public class DeriveTests
{
    private static readonly StreamInfo Stream = TestGraph.Eeg(100, "Fz", "Cz", "EEG Pz-Ref");

    [TestCase("Fz - Cz", -9)]
    [TestCase("(Fz + cz + \"EEG Pz-Ref\") / 3", 37)]
    [TestCase("-Fz - -2 * (Cz - Fz * .5e1) / (1 + 3)", 1.5)]
    [TestCase("Cz - Fz - Fz + \"3\"", 108)]
    public void A_formula_makes_a_channel(string formula, double expected)
    {
        using var graph = ChannelTests.Through($"type: derive, channels: {{ new: '{formula}' }}", Stream);
        graph.Send([1, 10, 100], [0]);

        Assert.That(graph.Probe.Values, Is.EqualTo(new[] { 1, 10, 100, expected }).Within(1e-12));
        Assert.That(graph.Probe.Layouts.Single().Channels[^1], Is.EqualTo(new ChannelInfo("new", "microvolts")));
    }

    [TestCase("true", new[] { 10.0, 1, 100 })]
    [TestCase("false", new[] { 1.0, 10 })]
    public void Every_formula_reads_the_input_and_a_label_that_exists_is_replaced(string keep, double[] expected)
    {
        using var graph = new TestGraph($$"""
            eeg: { type: lsl-inlet, chunk: 1 }
            box: { type: derive, input: eeg, keep: {{keep}}, channels: { Cz: Fz, Fz: Cz } }
            out: { type: probe, input: box }
            """).Open(Stream);
        graph.Send([1, 10, 100], [0]);

        Assert.That(graph.Probe.Results.Single().Values, Is.EqualTo(expected));
    }

    [TestCase("Fz - Oz", "there is no channel 'Oz'")]
    [TestCase("Fz * Cz", "product or quotient of two names")]
    [TestCase("1 / Cz", "product or quotient")]
    [TestCase("Fz + 1", "adds a number")]
    [TestCase("Fz / (1 - 1)", "divides by zero")]
    [TestCase("(Fz + Cz", "')' is missing")]
    [TestCase("EEG Pz-Ref", "goes in quotes")]
    [TestCase("2", "names nothing")]
    public void A_wrong_formula_is_refused_with_its_line(string formula, string message) => Assert.That(
        () => new TestGraph($"eeg: {{ type: lsl-inlet }}\nbox:\n  type: derive\n  input: eeg\n  channels:\n    new: {formula}")
            .Open(Stream),
        Throws.TypeOf<InputException>().With.Message.Contains("line 8").And.Message.Contains(message));

    [Test]
    public void A_formula_may_be_long_but_not_deep()
    {
        Assert.That(LinearFormula.Parse(string.Join('+', Enumerable.Repeat("a", 40_000)))["a"], Is.EqualTo(40_000));
        Assert.That(() => LinearFormula.Parse(new string('(', 40_000)), Throws.TypeOf<FormatException>().With.Message.Contains("nest"));
    }
}
