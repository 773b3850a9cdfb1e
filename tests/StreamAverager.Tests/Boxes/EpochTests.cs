using CsCheck;

namespace StreamAverager.Tests;

public class EpochTests
{
    [Test]
    public void An_epoch_runs_from_the_rounded_start_to_the_rounded_end_around_the_nearest_sample()
    {
        using var graph = Cutting("start: -0.024, end: 0.036");
        graph.Mark("1", 0.506);
        graph.Send(0, 100, Ramp);

        Assert.That(graph.Probe.Results.Single().Values, Is.EqualTo(new[] { 49.0, 50, 51, 52, 53, 54, 55 }));
        Assert.That(
            ((MatrixLayout)graph.Probe.Layouts.Single()).Axis.Points,
            Is.EqualTo(new[] { -0.02, -0.01, 0, 0.01, 0.02, 0.03, 0.04 }));
    }

    [TestCase(0.02, 0.03, new[] { 52.0, 53 })]
    [TestCase(-0.03, -0.02, new[] { 47.0, 48 })]
    public void An_epoch_need_not_hold_time_zero(double start, double end, double[] expected)
    {
        using var graph = Cutting(Invariant($"start: {start}, end: {end}"));
        graph.Send(0, 100, Ramp);
        graph.Mark("1", 0.5);

        Assert.That(graph.Probe.Results.Single().Values, Is.EqualTo(expected));
    }

    [Test]
    public void An_early_marker_is_held_until_its_last_sample()
    {
        using var graph = Cutting("start: -0.2, end: 0.5");
        graph.Mark("1", 1);
        for (var first = 0; first < 150; first += 10)
            graph.Send(first, 10, Ramp);
        Assert.That(graph.Account.Count(Outcome.Waiting), Is.EqualTo(1));

        graph.Send(150, 1, Ramp);
        Assert.That(graph.Probe.Results, Has.Count.EqualTo(1));
        graph.Send(151, 500, Ramp);
        Assert.That(graph.Probe.Results, Has.Count.EqualTo(1));
    }

    [Test]
    public void Results_depend_neither_on_chunk_sizes_nor_on_when_markers_come() =>
        Gen.Select(Gen.Int[1, 700].List[1, 8], Gen.Double[-1, 21].List[1, 30], Gen.Double[-25, 25], Gen.Bool).Check(drawn =>
        {
            var (sizes, times, lateness, isRough) = drawn;
            var (reference, varied) = (Run([1], times, lateness: -100, isRough), Run(sizes, times, lateness, isRough));

            Assert.That(varied, Is.EqualTo(reference));
        });

    [Test]
    public void Each_marker_that_gives_no_epoch_is_counted_with_its_reason()
    {
        using var graph = Cutting("start: -0.1, end: 0.1, history: 5, conditions: { a: 1 }");
        graph.Mark("1", 0.05);
        graph.Mark("1", 29);
        graph.Send(0, 3000, (i, _) => i == 2905 ? double.NaN : i);
        foreach (var (code, time) in new[] { ("1", 10), ("9", 26), ("1", 27), ("1", double.NaN), ("1", 29.95) })
            graph.Mark(code, time);

        var account = graph.Account;
        Assert.That(account.ByReason(Outcome.Dropped).Keys, Is.EqualTo(new[] { "before_start", "invalid_time", "not_finite", "too_late" }));
        Outcome[] outcomes = [Outcome.Received, Outcome.Unmatched, Outcome.Waiting, Outcome.Dropped, Outcome.Arrived];
        Assert.That(outcomes.Select(outcome => account.Count(outcome)), Is.EqualTo(new[] { 7, 1, 1, 4, 1 }));
    }

    [Test]
    public void Without_conditions_each_code_is_one_however_its_number_is_spelt()
    {
        using var graph = Cutting("start: 0, end: 0.01");
        graph.Send(0, 100, Ramp);
        foreach (var code in new[] { "2", "go", "2.0", " 2 " })
            graph.Mark(code, 0.5);

        Assert.That(graph.Probe.Results.Select(result => result.Condition), Is.EqualTo(new[] { "2", "go", "2", "2" }));
    }

    [Test]
    public void Windows_have_the_rounded_length_and_step_at_any_chunk_size() =>
        Gen.Select(Gen.Int[1, 30], Gen.Int[1, 40], Gen.Int[1, 90]).Check(drawn =>
        {
            var (length, step, chunk) = drawn;
            using var graph = new TestGraph(Invariant($$"""
                eeg: { type: lsl-inlet }
                cut: { type: window, input: eeg, length: {{(length + 0.3) / 100}}, step: {{(step - 0.3) / 100}} }
                out: { type: probe, input: cut }
                """)).Open(TestGraph.Eeg(100, "Cz"));
            for (var first = 0; first < 200; first += chunk)
                graph.Send(first, Math.Min(chunk, 200 - first), Ramp);

            var expected = Enumerable.Range(0, ((200 - length) / step) + 1)
                .Select(k => Enumerable.Range(k * step, length).Select(i => (double)i));
            Assert.That(graph.Probe.Results.Select(result => result.Values), Is.EqualTo(expected));
            Assert.That(graph.Account.Count(Outcome.Arrived), Is.EqualTo(expected.Count()));
        });

    [Test]
    public void A_baseline_is_the_mean_from_the_first_sample_to_time_zero()
    {
        using var graph = Cutting("start: -0.02, end: 0.01", then: "type: baseline");
        graph.Send(0, 100, (i, _) => i * i);
        graph.Mark("1", 0.03);

        Assert.That(graph.Probe.Results.Single().Values, Is.EqualTo(new[] { 1.0, 4, 9, 16 }.Select(x => x - (14.0 / 3))).Within(1e-12));
    }

    [Test]
    public async Task Times_that_look_like_milliseconds_are_warned_of_by_check_and_run()
    {
        using var folder = new TempFolder();
        var graph = folder.Write(
            "g.yaml", TestGraph.Yaml(TestGraph.Sources + "cut: { type: epoch, input: eeg, markers: markers, start: -200, end: 800 }"));
        var input = folder.Write("in.csv", "time,Cz,Marker\n0,1,0\n0.01,2,1\n0.02,3,0\n");

        foreach (var call in new[] { await Call.RunAsync("check", graph), await Call.RunAsync("run", graph, "--input", input) })
            Assert.That(call.Error.Split('\n'), Has.One.Match("line 5: cut: each epoch lasts 1000 s.*not milliseconds"), call.Error);
    }

    [Test]
    public void A_baseline_outside_the_epoch_is_a_mistake_with_its_line() => Assert.That(
        () => Cutting("start: -0.1, end: 0.5", then: "type: baseline, start: -0.2"),
        Throws.TypeOf<InputException>().With.Message.EqualTo(
            "test.yaml, line 6: next: -0.2 to 0 s is not within the epoch, which runs from -0.1 to 0.5 s."));

    /// <summary>A graph that cuts a signal of 100 Hz, and perhaps puts the epochs through one more box.</summary>
    internal static TestGraph Cutting(string settings, string? then = null, params string[] labels) =>
        new TestGraph(TestGraph.Sources + $$"""
            cut: { type: epoch, input: eeg, markers: markers, {{settings}} }
            {{(then is null ? "" : $"next: {{ input: cut, {then} }}")}}
            out: { type: probe, input: {{(then is null ? "cut" : "next")}} }
            """).Open(TestGraph.Eeg(100, labels is [] ? ["Cz"] : labels));

    internal static double Ramp(int sample, int channel) => sample + (1e6 * channel);

    /// <summary>20 s of signal, which if rough has jittery stamps and a gap. Returns the results and the accounts as text.</summary>
    private static List<string> Run(List<int> sizes, List<double> times, double lateness, bool isRough)
    {
        using var graph = Cutting("start: -0.2, end: 0.3", then: "type: average, mode: immediate, interval: student");
        var (random, markers) = (new Random(1), new Queue<double>(times.Order()));
        var stamps = Enumerable.Range(0, 2000)
            .Where(i => !isRough || i is < 900 or > 1000)
            .Select(i => (i + (isRough ? random.NextDouble() * 0.6 : 0)) / 100)
            .ToArray();
        for (int sent = 0, turn = 0; sent < stamps.Length;)
        {
            while (markers.TryPeek(out var time) && time + lateness <= stamps[sent])
                graph.Mark("1", markers.Dequeue());
            var chunk = stamps[sent..(sent = Math.Min(sent + sizes[turn++ % sizes.Count], stamps.Length))];
            graph.Send(chunk.Select(Math.Sin), chunk);
        }

        while (markers.TryDequeue(out var time))
            graph.Mark("1", time);
        graph.End();
        return
        [
            .. graph.Probe.Results.Select(result =>
                Invariant($"{result.Time} {result.Count} {string.Join(' ', result.Values.Concat(result.Error))}")),
            .. graph.Account.Entries.Select(entry => entry.ToString()).Order(),
        ];
    }
}
