using CsCheck;

namespace StreamAverager.Tests;

/// <summary>What goes wrong with stamps in real labs. A pulse is a one-sample spike at the true moment of each marker.</summary>
public class TimingFaultTests
{
    private const string Cutting = TestGraph.Sources + """
        cut: { type: epoch, input: eeg, markers: markers, start: -0.1, end: 0.1 }
        out: { type: probe, input: cut }
        """;

    [Test]
    public void With_a_drifting_rate_the_last_pulse_is_as_well_placed_as_the_first()
    {
        using var graph = new TestGraph(Cutting).Open(TestGraph.Eeg(500, "Cz"));
        var random = new Random(1);
        SendPulses(graph, seconds: 1200, i => i / 499.83, stamp: i => (i / 499.83) + (random.NextDouble() * 0.0004));

        Assert.That(PulseOffsets(graph), Has.Count.EqualTo(1199).And.All.InRange(-1, 1));
        Assert.That(graph.Source().Health.MeasuredRate, Is.EqualTo(499.83).Within(0.01));
        Assert.That(graph.Source().Health.Gaps, Is.Zero);
    }

    [Test]
    public void Bursts_stamped_on_arrival_have_no_gaps_and_give_a_steady_pulse()
    {
        using var graph = new TestGraph(Cutting).Open(TestGraph.Eeg(300, "Cz"));
        SendPulses(graph, seconds: 90, i => i / 300.0, stamp: i => (((i / 9) + 1) * 0.03) + (i % 9 * 1e-5));

        var settled = PulseOffsets(graph).Skip(10).ToList();
        Assert.That((graph.Source().Health.Gaps, graph.Account.Count(Outcome.Dropped), settled.Count), Is.EqualTo((0, 0, 79)));
        Assert.That(settled.Max() - settled.Min(), Is.AtMost(1));
    }

    [TestCase(1.7e9, 7e4, "1699930001.0 s behind")]
    [TestCase(7e4, 1.7e9, "s ahead of")]
    public void Streams_on_different_clocks_are_named_as_such_within_seconds(double signalOrigin, double markerOrigin, string distance)
    {
        var clock = new TestClock();
        using var graph = new TestGraph(Cutting, context => context with { Clock = clock }).Open(TestGraph.Eeg(100, "Cz"));
        graph.Send(0, 201, EpochTests.Ramp, signalOrigin);
        graph.Mark("1", markerOrigin + 1);
        graph.Call(box => box.OnTick());
        clock.Advance(3);
        graph.Call(box => box.OnTick());

        Assert.That(graph.Log.Warnings, Has.Some.Contain(distance).And.Some.Contain("different clocks").And.Some.Contain("less accurate"));
    }

    [Test]
    public void Waiting_markers_are_bounded()
    {
        using var graph = new TestGraph(Cutting.Replace("end: 0.1", "end: 0.1, conditions: { a: 1 }", StringComparison.Ordinal));
        for (var i = 0; i < Limits.WaitingMarkers + 5; i++)
            graph.Mark("1", 1.7e9 + i);

        Assert.That(graph.Account.Count(Outcome.Waiting), Is.EqualTo(Limits.WaitingMarkers));
        Assert.That(graph.Account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["overflow"] = 5 }));
    }

    [Test]
    public void Restamping_puts_a_sender_with_a_wrong_clock_on_ours()
    {
        using var graph = new TestGraph("eeg: { type: lsl-inlet, restamp: true }\nout: { type: probe, input: eeg }")
            .Open(TestGraph.Eeg(100, "Cz"));
        graph.Source().Receive(new RawBlock(new[] { 1.7e9, 1.7e9, 1.7e9 }, new double[3]) { ArrivedAt = 50 });

        Assert.That(graph.Probe.Stamps, Is.EqualTo(new[] { 49.98, 49.99, 50 }).Within(1e-9));
    }

    [Test]
    public void A_leap_of_both_clocks_costs_only_the_epoch_across_it([Values(200_000, -200_000)] double leap)
    {
        using var graph = new TestGraph(Cutting).Open(TestGraph.Eeg(250, "Cz"));
        var before = GC.GetAllocatedBytesForCurrentThread();
        SendPulses(graph, seconds: 120, i => 3e5 + (i / 250.0) + (i > 60 * 250 ? leap : 0));

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(50e6), "The leap is 50 million samples.");
        Assert.That(PulseOffsets(graph), Has.Count.EqualTo(118).And.All.Zero);
        Assert.That(graph.Account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["gap"] = 1 }));
        Assert.That(graph.Log.Warnings, Has.One.Contain(Invariant($"leap by {leap} s")));
    }

    [Test]
    public void A_leap_of_the_signal_alone_keeps_the_epochs_so_far_and_says_that_markers_no_longer_line_up(
        [Values(200_000, -200_000)] double leap)
    {
        using var graph = new TestGraph(Cutting).Open(TestGraph.Eeg(250, "Cz"));
        SendPulses(graph, seconds: 70, i => 3e5 + (i / 250.0), stamp: i => 3e5 + (i / 250.0) + (i > 60 * 250 ? leap : 0));

        Assert.That(PulseOffsets(graph), Has.Count.EqualTo(59).And.All.Zero);
        Assert.That(graph.Account.Count(Outcome.Received), Is.EqualTo(69));
        Assert.That(graph.Log.Warnings, Has.Some.Contain("do not line up"));
    }

    [Test]
    public void A_pause_is_one_gap_and_later_pulses_are_in_place([Values(0, 0.001)] double jitter)
    {
        using var graph = new TestGraph(Cutting).Open(TestGraph.Eeg(250, "Cz"));
        var random = new Random(1);
        SendPulses(
            graph, seconds: 40, i => i / 250.0, i => (i / 250.0) + (jitter * (random.NextDouble() - 0.5)),
            isLost: i => i is >= 5000 and < 6250);

        Assert.That(graph.Source().Health.Gaps, Is.EqualTo(1));
        Assert.That(graph.Account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["gap"] = 6 }));
        Assert.That(PulseOffsets(graph), Has.Count.EqualTo(33).And.All.InRange(-1, 1));
    }

    [Test]
    public void One_lost_sample_is_a_gap([Values] bool smooth)
    {
        using var graph = new TestGraph(Cutting.Replace("lsl-inlet", $"lsl-inlet, smooth: {smooth}", StringComparison.Ordinal))
            .Open(TestGraph.Eeg(250, "Cz"));
        SendPulses(graph, seconds: 10, i => i / 250.0, isLost: i => i == 1260);

        Assert.That(graph.Account.Count(Outcome.Dropped), Is.EqualTo(1));
        Assert.That(PulseOffsets(graph), Has.Count.EqualTo(8).And.All.Zero);
    }

    [Test]
    public void Each_streams_clock_offset_is_applied()
    {
        using var graph = new TestGraph(Cutting).Open(TestGraph.Eeg(100, "Cz"));
        var samples = Enumerable.Range(0, 300).ToList();
        graph.Send(samples.Select(i => i == 150 ? 1.0 : 0), samples.Select(i => 9000 + (i / 100.0)), clockOffset: -8000);
        graph.Mark("1", 21.5, clockOffset: 980);

        Assert.That(PulseOffsets(graph), Is.EqualTo(new[] { 0 }));
        Assert.That(graph.Probe.Results[0].Time, Is.EqualTo(1001.5));
    }

    [Test]
    public void Even_stamps_come_through_unchanged() =>
        Gen.Select(
            Gen.OneOfConst(0, 1e5, 1.7e9), Gen.OneOfConst(128.0, 250, 1000, 10_000), Gen.Double[0.995, 1.005],
            Gen.Int[1, 500]).Check(drawn =>
        {
            var (origin, rate, drift, size) = drawn;
            using var graph = new TestGraph("eeg: { type: lsl-inlet }\nout: { type: probe, input: eeg }").Open(TestGraph.Eeg(rate, "Cz"));
            var stamps = Enumerable.Range(0, 3000).Select(i => origin + (i / (rate * drift))).ToList();
            foreach (var chunk in stamps.Chunk(size))
                graph.Send(chunk, chunk);

            Assert.That(graph.Probe.Stamps.SequenceEqual(stamps));
        });

    /// <summary>Sends a pulse and a marker at every whole second but the first, in chunks of 100 samples.</summary>
    private static void SendPulses(
        TestGraph graph, int seconds, Func<int, double> trueTime, Func<int, double>? stamp = null, Func<int, bool>? isLost = null)
    {
        var rate = (int)graph.Source().Stream!.Rate;
        foreach (var chunk in Enumerable.Range(0, seconds * rate).Chunk(100))
        {
            var kept = Array.FindAll(chunk, i => isLost?.Invoke(i) != true);
            graph.Send(kept.Select(i => i % rate == 0 ? 100.0 : 0), kept.Select(stamp ?? trueTime));
            foreach (var pulse in chunk.Where(i => i > 0 && i % rate == 0))
                graph.Mark("1", trueTime(pulse));
        }

        graph.End();
    }

    private static List<int> PulseOffsets(TestGraph graph) =>
        graph.Probe.Results.ConvertAll(epoch => Array.IndexOf(epoch.Values, epoch.Values.Max()) - (epoch.Values.Length / 2));
}
