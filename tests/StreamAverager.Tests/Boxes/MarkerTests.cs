using StreamAverager.Boxes;

namespace StreamAverager.Tests;

public class MarkerTests
{
    [TestCase("7", "7.0", true)]
    [TestCase("7.0", "7", true)]
    [TestCase("11-19", "11", true)]
    [TestCase("11-19", "19", true)]
    [TestCase("11-19", "20", false)]
    [TestCase("11-19", "S 12", true)]
    [TestCase("-3--1", "-2", true)]
    [TestCase("target/*", "target/left", true)]
    [TestCase("target/*", "nontarget/left", false)]
    [TestCase("S  1", "S  1", true)]
    [TestCase("S 1", "Stimulus/S  1", true)]
    [TestCase("1", "S  1", true)]
    [TestCase("S  1", "1", true)]
    [TestCase("S  1", "S 11", false)]
    [TestCase("1", "R  1", false)]
    [TestCase("1", "S1", false)]
    [TestCase("2", "Response/2", true)]
    [TestCase("R  2", "Response/2", true)]
    [TestCase("S  2", "Response/2", false)]
    [TestCase("go", "Go", false)]
    public void A_pattern_matches_the_codes_that_it_means(string pattern, string code, bool matches) =>
        Assert.That(new CodePattern([pattern]).Matches(code), Is.EqualTo(matches));

    [Test]
    public void Codes_listed_without_brackets_are_a_mistake([Values("1,2", "1, 2", "1 2", "11-19, 21")] string codes) =>
        Assert.That(CodePattern.Problems([codes], "target").Single().Message, Does.Contain("like [1, 2]"));

    [Test]
    public void One_marker_may_feed_several_conditions()
    {
        using var graph = Marking("{ left: 11, any: 11-19, right: [12] }", ("11", 1), ("12", 2), ("13", 3), ("30", 4));

        Assert.That(Fed(graph), Is.EqualTo("left 1, any 1, any 2, right 2, any 3"));
        Assert.That((graph.Account.Count(Outcome.Repeated), graph.Account.Count(Outcome.Unmatched)), Is.EqualTo((2, 1)));
    }

    [Test]
    public void A_condition_can_depend_on_the_marker_that_follows()
    {
        using var graph = Marking(
            "{ hit: { codes: T, followed_by: { codes: ok, within: [0.2, 1] } } }",
            ("T", 1), ("ok", 1.1), ("T", 3), ("bad", 3.3), ("ok", 3.5), ("ok", 3.6),
            ("T", 5), ("ok", 6), ("T", 7), ("ok", 8.01), ("T", 10));
        Assert.That(Fed(graph), Is.EqualTo("hit 3, hit 5"));
        Assert.That(graph.Account.Count(Outcome.Waiting), Is.EqualTo(2), "The answer to the one at 7 s may yet be sent out of order.");

        graph.End();
        Assert.That((graph.Account.Count(Outcome.Waiting), graph.Account.Count(Outcome.Unmatched)), Is.EqualTo((0, 9)));
    }

    [Test]
    public void A_condition_can_depend_on_the_marker_before()
    {
        using var graph = Marking(
            "{ cued: { codes: T, preceded_by: { codes: [cue], within: [0.5, 1] } }, all: T }",
            ("cue", 1), ("x", 1.2), ("T", 1.7), ("T", 3), ("cue", 4), ("T", 4.2));

        Assert.That(Fed(graph), Is.EqualTo("cued 1.7, all 1.7, all 3, all 4.2"));
    }

    [TestCase("followed_by", "ok 5.5, T 5")]
    [TestCase("followed_by", "T 5, x 7, ok 5.5")]
    [TestCase("preceded_by", "T 5, ok 4.5")]
    [TestCase("preceded_by", "ok 4.5, x 1, T 5")]
    public void A_neighbour_is_found_by_its_stamp_whatever_the_order_of_sending(string relation, string sent)
    {
        var markers = sent.Split(", ").Select(marker => marker.Split(' ')).Select(parts => (parts[0], Csv.Number(parts[1])));
        using var graph = Marking($"{{ hit: {{ codes: T, {relation}: {{ codes: ok, within: [0.2, 1] }} }} }}", [.. markers]);

        Assert.That(Fed(graph), Is.EqualTo("hit 5"));
    }

    [TestCase(2, 1)]
    [TestCase(1, 0)]
    public void An_answer_that_serves_two_trials_is_reported_once(int within, int warnings)
    {
        string After(int code) => Invariant($"{{ codes: 1, followed_by: {{ codes: {code}, within: [0.3, {within}] }} }}");
        using var graph = Marking(
            $"{{ left: {After(121)}, right: {After(122)} }}",
            [.. Enumerable.Range(0, 10).SelectMany(i => new[] { ("1", 1 + (1.3 * i)), (Invariant($"{121 + (i % 2)}"), 1.4 + (1.3 * i)) })]);

        Assert.That(graph.Account.Count(Outcome.Repeated), Is.EqualTo(9 * warnings));
        Assert.That(graph.Log.Warnings, Has.Exactly(warnings).Contain("narrow 'within'"));
    }

    [Test]
    public void Texts_that_never_repeat_are_reported_with_the_wildcard_that_joins_them()
    {
        using var graph = new TestGraph(TestGraph.Sources + Pulses.Cut());
        for (var trial = 1; trial <= 150; trial++)
            graph.Mark(Invariant($"trial {trial}"), trial);

        Assert.That(graph.Log.Warnings.Single(), Does.Contain("look unique").And.Contain("conditions: { trials: 'trial *' }"));
    }

    [Test]
    public void Among_very_many_markers_the_neighbours_are_those_that_a_full_search_finds(
        [Values("preceded_by", "followed_by")] string relation)
    {
        var random = new Random(4);
        List<(string Code, double Time)> markers =
            [.. Enumerable.Range(0, 20_000).Select(i => (i % 2500 == 0 ? "cue" : "T", 1 + (i / 2000.0) + random.NextDouble()))];
        using var graph = Marking($"{{ hit: {{ codes: T, {relation}: {{ codes: cue, within: [0.1, 0.4] }} }} }}", [.. markers]);

        var cues = markers.FindAll(marker => marker.Code == "cue");
        var expected = markers.Where(marker => marker.Code == "T"
            && cues.Exists(cue => (cue.Time - marker.Time) * (relation[0] == 'f' ? 1 : -1) is >= 0.1 - 1e-6 and <= 0.4 + 1e-6));
        Assert.That(graph.Probe.Results.Select(epoch => epoch.Time).Order(), Is.EqualTo(expected.Select(marker => marker.Time).Order()));
    }

    [Test]
    public void A_trigger_code_that_is_passed_over_is_explained_once()
    {
        using var graph = new TestGraph("eeg: { type: lsl-inlet }\nt: { type: trigger, input: eeg, channel: TRG }");
        double[] levels = [0, 1, 1, 3, 3, 1, 1, 3, 3, 1, 1];
        graph.Open(TestGraph.Eeg(1, "TRG")).Send(0, levels.Length, (i, _) => levels[i]);

        Assert.That(graph.Log.Warnings, Has.One.Contain("Code 1 shows again after 3"));
    }

    [Test]
    public void When_nothing_matches_the_codes_seen_are_listed()
    {
        using var graph = Marking("{ a: 202 }", [.. Enumerable.Repeat(("65482", 1.0), 10)]);
        var summary = string.Join('\n', RunSummary.Lines(RunStatus.Of(graph.Nodes)));

        Assert.That(graph.Log.Warnings, Has.Some.Contain("Codes seen: '65482' (10)"));
        Assert.That(summary, Does.Contain("codes seen: '65482' (10)"));
    }

    [Test]
    public void A_wide_text_stream_gives_the_channel_that_the_graph_chooses()
    {
        var stream = new StreamInfo("M", "Marker", 2, 0, SampleFormat.String).WithChannels([new("note"), new("code")]);
        using var graph = new TestGraph("markers: { type: lsl-markers, channel: code, delay: 0.025 }\nout: { type: probe, input: markers }")
            .Open(stream, "markers");
        var chunk = new Chunk(stream) { Count = 1 };
        (chunk.Texts[0], chunk.Texts[1], chunk.Stamps[0]) = ("hello", "7.0", 1);
        graph.Source("markers").Receive(chunk);

        Assert.That(graph.Probe.Markers.Select(marker => (marker.Code, marker.Time)), Is.EqualTo(new[] { ("7", 1.025) }));
    }

    [Test]
    public void A_wide_numeric_stream_gives_its_code_to_a_condition()
    {
        using var graph = new TestGraph("""
            eeg: { type: lsl-inlet }
            markers: { type: lsl-markers, channel: 2 }
            cut: { type: epoch, input: eeg, markers: markers, conditions: { seven: 7 } }
            out: { type: probe, input: cut }
            """).Open(TestGraph.Eeg(100, "Cz")).Open(new StreamInfo("M", "Marker", 3, 0, SampleFormat.Double64), "markers");
        graph.Send(0, 300, EpochTests.Ramp);
        graph.Send([1.7e9, 7.0, -1], [1], source: "markers");

        Assert.That(Fed(graph), Is.EqualTo("seven 1"));
    }

    private static TestGraph Marking(string conditions, params (string Code, double Time)[] markers)
    {
        var graph = EpochTests.Cutting($"conditions: {conditions}");
        graph.Send(0, 2000, EpochTests.Ramp);
        Array.ForEach(markers, marker => graph.Mark(marker.Code, marker.Time));
        return graph;
    }

    private static string Fed(TestGraph graph)
    {
        Assert.That(graph.Account.Count(Outcome.Arrived), Is.EqualTo(graph.Probe.Results.Count));
        return string.Join(", ", graph.Probe.Results.Select(result => Invariant($"{result.Condition} {result.Time}")));
    }
}
