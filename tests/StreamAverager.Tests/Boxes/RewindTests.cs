namespace StreamAverager.Tests;

/// <summary>Senders that start again from an earlier time. The signal is 1 the first time round and 2 the second.</summary>
public class RewindTests
{
    private static readonly StreamInfo Amp = TestGraph.Eeg(100, "Cz");

    [Test]
    public void A_marker_left_waiting_does_not_get_the_samples_of_the_second_time_round()
    {
        using var graph = FirstRound();
        graph.Mark("1", 22);
        SecondRound(graph);

        Assert.That(graph.Probe.Results, Is.Empty);
        Assert.That(graph.Account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["gap"] = 1 }));
    }

    [Test]
    public void A_marker_of_the_second_time_round_gets_its_own_samples([Values] bool markersReturnFirst)
    {
        using var graph = FirstRound();
        graph.Mark("1", 15);
        if (!markersReturnFirst)
            SecondRound(graph);
        graph.Open(TestGraph.TextMarkers, "markers").Mark("1", 3);
        if (markersReturnFirst)
            SecondRound(graph);

        Assert.That(graph.Probe.Results.Select(epoch => (epoch.Time, epoch.Values[0])), Is.EqualTo(new[] { (15, 1), (3, 2) }));
    }

    [Test]
    public void A_marker_far_ahead_of_the_new_signal_is_left_behind_only_if_its_sender_has_not_started_again([Values] bool hasStartedAgain)
    {
        using var graph = FirstRound();
        graph.Mark("1", 15);
        graph.Close();
        graph.Open(Amp).Send(0, 100, (_, _) => 2);
        if (hasStartedAgain)
            graph.Open(TestGraph.TextMarkers, "markers").Mark("other", 3);
        graph.Mark("1", 18);
        graph.Send(100, 2900, (_, _) => 2);

        Assert.That(graph.Probe.Results.Select(epoch => epoch.Values[0]), Is.EqualTo(hasStartedAgain ? new[] { 1, 2 } : [1]));
        Assert.That(graph.Account.Count(Outcome.Dropped), Is.EqualTo(hasStartedAgain ? 0 : 1));
    }

    [Test]
    public void A_reset_left_waiting_takes_effect_when_time_starts_again()
    {
        using var graph = FirstRound(then: "type: average, mode: cumulative, reset_on: block");
        graph.Mark("1", 15);
        graph.Mark("block", 19);
        SecondRound(graph);
        graph.Open(TestGraph.TextMarkers, "markers").Mark("1", 3);
        graph.Mark("1", 25);

        Assert.That(graph.Probe.Results.Select(mean => (mean.Count, mean.Values[0])), Is.EqualTo(new[] { (1, 1), (1, 2), (2, 2) }));
    }

    [Test]
    public void A_trigger_of_the_second_time_round_gets_its_own_samples()
    {
        using var graph = new TestGraph("""
            eeg: { type: lsl-inlet }
            codes: { type: trigger, input: eeg, channel: TRG }
            cut: { type: epoch, input: eeg, markers: codes, start: 0, end: 0.1 }
            out: { type: probe, input: cut }
            """).Open(TestGraph.Eeg(100, "Cz", "TRG"));
        foreach (var round in new[] { 1, 2 })
            graph.Send(0, 1000, (i, channel) => channel == 0 ? round : i == 100 ? 1 : 0);

        Assert.That(graph.Probe.Results.Select(epoch => epoch.Values[0]), Is.EqualTo(new[] { 1, 2 }));
    }

    [Test]
    public void Markers_that_stay_far_behind_the_signal_are_doubted_once()
    {
        var clock = new TestClock();
        using var graph = new TestGraph(
            TestGraph.Sources + "cut: { type: epoch, input: eeg, markers: markers }", context => context with { Clock = clock }).Open(Amp);
        graph.Send(0, 2001, EpochTests.Ramp);
        for (var second = 1; second < 8; second++, clock.Advance(1))
            graph.Mark("1", second);

        Assert.That(graph.Log.Warnings, Has.One.Match("come 16.0 s after their stamps.*different clocks"));
    }

    private static TestGraph FirstRound(string? then = null)
    {
        var graph = EpochTests.Cutting("conditions: { a: 1 }", then);
        graph.Send(0, 2000, (_, _) => 1);
        return graph;
    }

    private static void SecondRound(TestGraph graph)
    {
        graph.Close();
        graph.Open(Amp).Send(0, 3000, (_, _) => 2);
    }
}
