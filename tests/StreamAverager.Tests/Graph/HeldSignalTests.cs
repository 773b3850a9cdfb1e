namespace StreamAverager.Tests;

/// <summary>A box holds the signal back for 40 s, while the markers come on time.</summary>
public class HeldSignalTests
{
    private const string Boxes = TestGraph.Sources + """
        band: { type: filter, input: eeg, lowpass: 30, phase: zero, lookahead: 40 }
        cut: { type: epoch, input: band, markers: markers, conditions: { a: [1] }, history: 1 }
        erp: { type: average, input: cut, mode: cumulative, reset_on: [block] }
        out: { type: probe, input: erp }
        """;

    [Test]
    public void No_marker_is_lost_no_clock_is_doubted_and_a_reset_acts_at_its_place()
    {
        var clock = new TestClock();
        using var graph = new TestGraph(Boxes, context => context with { Clock = clock }).Open(TestGraph.Eeg(100, "Cz"));
        for (var second = 0; second < 60; second++)
        {
            Trial(graph, second);
            if (second == 30)
                graph.Mark("block", 30.5);
            clock.Advance(1);
            graph.Call(box => box.OnTick());
        }

        graph.End();

        Assert.That(
            graph.Probe.Results.Select(result => result.Count), Is.EqualTo(Enumerable.Range(1, 30).Concat(Enumerable.Range(1, 28))));
        Assert.That(graph.Log.Warnings, Is.Empty);
    }

    [Test]
    public void Markers_that_are_held_back_themselves_are_not_too_late()
    {
        using var graph = new TestGraph("""
            eeg: { type: lsl-inlet }
            band: { type: filter, input: eeg, lowpass: 30, phase: zero, lookahead: 40 }
            codes: { type: trigger, input: band, channel: Status }
            cut: { type: epoch, input: eeg, markers: codes, history: 1 }
            out: { type: probe, input: cut }
            """).Open(TestGraph.Eeg(100, "Cz", "Status"));
        for (var second = 0; second < 60; second++)
            graph.Send(100 * second, 100, (i, channel) => channel == 0 ? i % 7 : i % 1000 == 100 ? 1 : 0);
        graph.End();

        Assert.That(graph.Probe.Results, Has.Count.EqualTo(6));
    }

    [Test]
    public void What_is_held_is_given_out([Values("gap", "loss", "layout", "rewind")] string cause)
    {
        using var graph = TenSeconds();
        if (cause is "gap")
            graph.Send(5000, 200, (i, _) => i % 7);
        else if (cause is "loss")
            graph.Close();
        else if (cause is "layout")
            graph.Open(TestGraph.Eeg(100, "Cz", "Pz"));
        else
            graph.Open(TestGraph.TextMarkers, "markers").Mark("1", 0.5);

        Assert.That(graph.Probe.Results.Select(result => result.Time), Is.SupersetOf(Enumerable.Range(1, 8)));
    }

    [Test]
    public void After_a_crash_the_trials_that_were_held_count_as_lost()
    {
        using var before = TenSeconds();
        using var after = new TestGraph(Boxes);

        after.ResumeFrom(before);

        Assert.That(after.Account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["restart"] = 9 }));
    }

    private static TestGraph TenSeconds()
    {
        var graph = new TestGraph(Boxes).Open(TestGraph.Eeg(100, "Cz"));
        for (var second = 0; second < 10; second++)
            Trial(graph, second);
        Assert.That(graph.Probe.Results, Is.Empty);
        return graph;
    }

    private static void Trial(TestGraph graph, int second)
    {
        if (second is > 0 and < 59)
            graph.Mark("1", second);
        graph.Send(100 * second, 100, (i, _) => i % 7);
    }
}
