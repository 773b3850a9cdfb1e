namespace StreamAverager.Tests;

public class MathTests
{
    [TestCase("x*x", -3, 9)]
    [TestCase("LOG(1+X)", Math.E - 1, 1)]
    [TestCase("x-26.387050", 30, 3.61295)]
    [TestCase("-pow(x, 3) / 2 / 2", 2, -2)]
    [TestCase("cos(X - m_pi) + sin(x + M_PI_2)", 0.3, 0)]
    [TestCase("x > 2 ? 10 : x < -2 ? -10 : x", -5, -10)]
    [TestCase("x>=0?sqrt(x):0", 16, 4)]
    [TestCase("(x = 2) + (x == 2) + (x <> 2) + (x != 3) + (x <= 1)", 2, 3)]
    [TestCase("1 + 1 < x && x < 4 || 0", 3, 1)]
    [TestCase("1 | x & 0", 3, 1)]
    [TestCase("!x + (x ~ 1) + (x ~ 0)", 7, 1)]
    [TestCase("min(max(x, -1), 1) + floor(x) + ceil(x) + abs(-x)", 1.5, 5.5)]
    [TestCase("log10(x) * M_LN10 - log(x) + exp(0) + tan(atan(2)) + asin(1) - acos(0)", 5, 3)]
    public void A_formula_is_applied_to_each_value(string formula, double x, double expected)
    {
        using var graph = ChannelTests.Through($"type: math, formula: '{formula}', unit: score", TestGraph.Eeg(100, "Fz", "Cz"));
        graph.Send([x, x, x, x], [0, 0.01]);

        Assert.That(graph.Probe.Values, Is.EqualTo(Enumerable.Repeat(expected, 4)).Within(1e-12));
        Assert.That(graph.Probe.Layouts.Single().Channels[1], Is.EqualTo(new ChannelInfo("Cz", "score")));
    }

    [TestCase("a - b", "'a' is not known")]
    [TestCase("x^2", "pow(x, 2)")]
    [TestCase("rand(x)", "there is no function 'rand'")]
    [TestCase("System.IO.File.Delete(x)", "there is no function")]
    [TestCase("pow(x)", "takes two values")]
    [TestCase("log(x, 2)", "takes one value")]
    [TestCase("x ? 1", "':' is missing")]
    [TestCase("", "is missing")]
    public void A_wrong_formula_is_refused_by_check(string formula, string message) => Assert.That(
        () => TestGraph.Plan($"eeg: {{ type: lsl-inlet }}\nbox: {{ type: math, input: eeg, formula: '{formula}' }}"),
        Throws.TypeOf<InputException>().With.Message.Contains(message));

    [TestCase("(", 60, "nest")]
    [TestCase("!", 60, "nest")]
    [TestCase("abs(", 60, "nest")]
    [TestCase("x?x:", 60, "nest")]
    [TestCase("x<", 60, "nest")]
    [TestCase("x+", 1001, "2,000 characters")]
    public void Depth_and_length_are_limited(string part, int times, string message) => Assert.That(
        () => ValueFormula.Parse(string.Concat(Enumerable.Repeat(part, times)) + "x"),
        Throws.TypeOf<FormatException>().With.Message.Contains(message));

    [TestCase("abs(Fz)")]
    [TestCase("2 * (Fz > Cz)")]
    public void A_weighted_sum_has_no_functions(string formula) =>
        Assert.That(() => LinearFormula.Parse(formula), Throws.TypeOf<FormatException>().With.Message.Contains("not linear"));

    [Test]
    public void A_result_that_is_no_number_is_passed_on_and_named_once()
    {
        using var graph = ChannelTests.Through("type: math, formula: log(x)", TestGraph.Eeg(100, "Fz"));
        graph.Send([1, -2, -3], [0, 0.01, 0.02]);

        Assert.That(graph.Probe.Values, Is.EqualTo(new[] { 0, double.NaN, double.NaN }));
        Assert.That(graph.Log.Warnings, Has.One.Contains("gives NaN for x = -2").And.Exactly(1).Contains("The formula"));
    }

    [Test]
    public void An_interval_does_not_pass_through()
    {
        using var graph = new TestGraph("""
            eeg: { type: lsl-inlet, chunk: 1 }
            mean: { type: average, input: eeg, mode: cumulative, interval: student }
            box: { type: math, input: mean, formula: -x }
            out: { type: probe, input: box }
            """).Open(TestGraph.Eeg(100, "Fz"));
        graph.Send([1, 3], [0, 0.01]);

        Assert.That(graph.Probe.Results[^1].Values, Is.EqualTo(new[] { -2.0 }));
        Assert.That(graph.Probe.Results[^1].Low, Is.Empty);
        Assert.That(((MatrixLayout)graph.Probe.Layouts.Single()).HasInterval, Is.False);
    }
}
