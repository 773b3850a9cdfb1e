using CsCheck;
using StreamAverager.Monitor;

namespace StreamAverager.Tests;

/// <summary>What a viewer sees of the signal, the electrodes and the trials.</summary>
public sealed class ViewTests
{
    private const string Boxes = TestGraph.Sources + """
        some:   { type: select, input: eeg, exclude: Oz }
        epochs: { type: epoch, input: some, markers: markers, start: -0.1, end: 0.2, conditions: { a: [1] } }
        base:   { type: baseline, input: epochs, end: -0.05 }
        clean:  { type: reject, input: base, peak_to_peak: 100, absolute: 500 }
        erp:    { type: average, input: clean, mode: cumulative }
        """;

    [Test]
    public void A_spike_of_one_sample_survives_thinning_whatever_the_chunks() =>
        Gen.Select(Gen.Int[1, 700], Gen.Int[2100, 11_900], Gen.Int[1, 300])
        .Check(drawn =>
        {
            var (chunk, spike, columns) = drawn;
            using var graph = new TestGraph(Boxes).Open(TestGraph.Eeg(1000, "Cz", "Pz", "Oz"));
            var tap = TapOn(graph, "eeg");
            for (var first = 0; first < 12_000; first += chunk)
                graph.Send(first, Math.Min(chunk, 12_000 - first), (i, channel) => i == spike ? 300 * (channel - 1) : 0);

            var look = tap.Look(seconds: 10, columns)!;

            var column = Array.FindLastIndex(look.Times, time => time <= (spike + 0.01) / 1000);
            Assert.That((look.Lowest[0][column], look.Highest[2][column]), Is.EqualTo((-300, 300)));
            Assert.That((look.Lowest.Sum(trace => trace.Sum()), look.Highest.Sum(trace => trace.Sum())), Is.EqualTo((-300, 300)));
            Assert.That(look.Times[0], Is.EqualTo(2).Within(0.005));
            Assert.That(look.Times, Has.Length.AtMost(columns + 1));
        }, cases: 20);

    [Test]
    public void The_first_look_has_what_the_epoch_box_held_with_its_gap_and_every_fate()
    {
        using var graph = new TestGraph(Boxes).Open(TestGraph.Eeg(100, "Cz", "Pz", "Oz"));
        foreach (var (code, time) in new[] { ("1", 1), ("1", 2), ("9", 2.5), ("1", 3.9), ("1", 6.9) })
            graph.Mark(code, time);
        graph.Send(0, 400, (i, channel) => (i, channel) is (210, 1) ? 150 : 0);
        graph.Send(600, 100, (_, _) => 0);

        var look = new SignalTap(graph["some"], graph.Nodes).Look(10, 1000)!;

        Assert.That(look.Highest[1].Max(), Is.EqualTo(150));
        Assert.That(look.Breaks.Select(column => look.Times[column]), Is.EqualTo([6]));
        Assert.That(look.Markers.Select(marker => $"{marker.Fate} {marker.Reason} {marker.Channel}".Trim()),
            Is.EqualTo(["averaged", "rejected peak_to_peak Pz", "unmatched", "dropped gap", "waiting"]));
        Assert.That(new[] { look.Markers[1].Start, look.Markers[1].End }, Is.EqualTo([1.9, 2.2]).Within(1e-9));
    }

    [Test]
    public void Samples_are_kept_only_while_someone_asks()
    {
        var clock = new TestClock();
        using var graph = new TestGraph(Boxes, context => context with { Clock = clock }).Open(TestGraph.Eeg(100, "Cz", "Pz", "Oz"));
        SendTrial(graph, 0, 10);
        var tap = TapOn(graph, "eeg");
        graph["erp"].Context.TrialInterest.Renew(clock);
        SendTrial(graph, 1, 20);
        SendTrial(graph, 2, 300);
        Assert.That(tap.Look(10, 1000)!.Times[0], Is.EqualTo(1));

        clock.Advance(200);
        SendTrial(graph, 3, 40);

        Assert.That(tap.Look(10, 1000)!.Times, Is.Empty);
        Assert.That(TrialsOf(graph).Trials.Select(trial => (trial.Number, trial.Fate, trial.Values?.Max())), Is.EqualTo(
            new (long?, string, float?)[] { (1, "averaged", null), (2, "averaged", 20), (3, "rejected", 300), (4, "averaged", null) }));
    }

    [Test]
    public void The_views_of_a_long_run_allocate_nothing_once_they_are_full()
    {
        using var watched = new TestGraph(Boxes).Open(TestGraph.Eeg(100, "Cz", "Pz", "Oz"));
        using var alone = new TestGraph(Boxes).Open(TestGraph.Eeg(100, "Cz", "Pz", "Oz"));
        TapOn(watched, "eeg");
        watched["erp"].Context.TrialInterest.Renew(TimeProvider.System);

        Assert.That(BytesOfLaterTrials(watched) - BytesOfLaterTrials(alone), Is.LessThan(20_000));
        Assert.That(
            TrialsOf(watched).Trials.Select(trial => trial.Values![20]), Is.EqualTo(Enumerable.Range(1100, 200).Select(i => i % 90)));

        static long BytesOfLaterTrials(TestGraph graph)
        {
            long before = 0;
            for (var trial = 0; trial < 1300; trial++)
            {
                before = trial == 300 ? GC.GetAllocatedBytesForCurrentThread() : before;
                SendTrial(graph, trial, trial % 90);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Test]
    public void What_another_limit_would_keep_is_what_a_run_with_it_keeps()
    {
        double[] heights = [10, 40, 90, 100, 101, 130, 150, 260, 480, 700];

        var limit = LimitView.Of("clean", LimitAfter(Boxes).Limit);

        Assert.That((limit.Key, limit.Trials, limit.Kept), Is.EqualTo(("clean.peak_to_peak", 10, 4)));
        Assert.That(limit.Others[^1], Is.EqualTo(new LimitChoice(500, 9)));
        foreach (var (value, kept) in limit.Others)
            Assert.That(LimitAfter(Boxes.Replace("peak: 100", Invariant($"peak: {value}"))).Averaged, Is.EqualTo(kept), $"At {value}");

        (Limit Limit, long Averaged) LimitAfter(string boxes)
        {
            using var graph = new TestGraph(boxes).Open(TestGraph.Eeg(100, "Cz", "Pz", "Oz"));
            foreach (var (trial, height) in heights.Index())
                SendTrial(graph, trial, height);
            return (TrialsOf(graph).Limits[0].Limit, graph.Account.Count(Outcome.Arrived));
        }
    }

    [Test]
    public void Noise_and_hum_are_root_mean_squares_that_ignore_the_offset([Values(50, 60)] int hertz)
    {
        using var graph = new TestGraph("eeg: { type: lsl-inlet }").Open(TestGraph.Eeg(500, "Cz", "Pz", "Oz"));
        double[] hum = [0, 60, 0], alpha = [20, 20, 0];

        graph.Send(0, 2500, (i, c) => 9000 + (alpha[c] * double.SinPi(20 * i / 500.0)) + (hum[c] * double.CosPi(2 * hertz * i / 500.0)));

        var electrodes = RunStatus.Of(graph.Nodes).Sources[0].Electrodes;
        Assert.That(electrodes.Select(each => each.State), Is.EqualTo([ChannelState.Good, ChannelState.Mains, ChannelState.Railed]));
        Assert.That(electrodes.Select(each => each.Rms), Is.EqualTo([Math.Sqrt(200), Math.Sqrt(200 + 1800), 0]).Within(0.01));
        Assert.That(electrodes.Select(each => each.Mains), Is.EqualTo([0, Math.Sqrt(1800), 0]).Within(0.3));
    }

    [Test]
    public void A_signal_that_sends_nothing_is_silent_and_quiet_markers_are_not()
    {
        var clock = new TestClock();
        using var network = new TestNetwork();
        using var graph = new TestGraph(Boxes, context => context with { Clock = clock, Lsl = network.Lsl });
        graph.Open(TestGraph.Eeg(100, "Cz", "Pz", "Oz"));
        SendTrial(graph, 0, 1);

        clock.Advance(2);
        Assert.That(Silences(), Is.EqualTo(new (double?, bool)[] { (2, false), (2, false) }));
        clock.Advance(18);
        Assert.That(Silences(), Is.EqualTo(new (double?, bool)[] { (20, true), (20, false) }));
        graph.Send(100, 1, (_, _) => 0);
        Assert.That(Silences()[0], Is.EqualTo((0, false)));

        List<(double?, bool)> Silences() => [.. RunStatus.Of(graph.Nodes).Sources.Select(source => (source.Silence, source.IsSilent))];
    }

    [Test]
    public void A_box_that_gathers_its_calibration_is_told_from_one_that_delays()
    {
        using var graph = new TestGraph("""
            eeg:    { type: lsl-inlet }
            band:   { type: filter, input: eeg, lowpass: 30, phase: zero, lookahead: 1 }
            blinks: { type: ica, input: band, calibration: 30 }
            end:    { type: probe, input: blinks }
            """).Open(TestGraph.Eeg(100, "Fp1", "Fp2", "Fz", "Cz", "Pz", "Oz", "C3", "C4"));
        var random = new Random(1);

        graph.Send(0, 1000, (_, _) => 20 * random.NextDouble());
        Assert.That(Views().Select(box => box.Calibrating), Is.EqualTo([false, false, true, false]));
        Assert.That(Views()[1].Held + Views()[2].Held, Is.EqualTo(10).Within(0.03));

        graph.Send(1000, 3000, (_, _) => 20 * random.NextDouble());
        Assert.That(Views().Select(box => box.Calibrating), Is.All.False);
        Assert.That(Views()[2].Notes, Has.Count.EqualTo(1));

        List<BoxView> Views() => [.. RunStatus.Of(graph.Nodes).Boxes.Select(BoxView.Of)];
    }

    private static SignalTap TapOn(TestGraph graph, string box)
    {
        var tap = new SignalTap(graph[box], graph.Nodes);
        tap.Look(10, 1000);
        return tap;
    }

    private static TrialsLook TrialsOf(TestGraph graph) => TrialHistory.From(graph["epochs"]).Single().Look("Pz", new(0, []));

    /// <summary>A second of signal on a level of 7, with a pulse on Pz 0.1 s after its marker.</summary>
    private static void SendTrial(TestGraph graph, int trial, double height)
    {
        graph.Mark("1", trial + 0.5);
        graph.Send(100 * trial, 100, (i, channel) => 7 + ((i % 100, channel) is (60, 1) ? height : 0));
    }
}
