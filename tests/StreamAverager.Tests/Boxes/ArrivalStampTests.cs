namespace StreamAverager.Tests;

/// <summary>Senders that stamp each packet when it reaches them. Each sample's value is its true time.</summary>
public class ArrivalStampTests
{
    private const double Rate = 256;

    [TestCase(0.008, false)]
    [TestCase(0.015, false)]
    [TestCase(0.003, true)]
    public void A_lost_packet_is_a_gap_even_among_jitter_and_stalls(double jitter, bool repeatsStamps)
    {
        using var graph = Run(new() { Jitter = jitter, RepeatsStamps = repeatsStamps, Stall = 0.1, IsLost = n => n % 300 == 299 });

        Assert.That(graph.Probe.Results, Has.Count.AtLeast(48));
        Assert.That(graph.Probe.Results.Select(epoch => epoch.Values[^1] - epoch.Values[0]), Is.All.EqualTo(1).Within(1e-9));
        Assert.That(Spread(graph), Is.LessThan(0.02), "A packet is 47 ms.");
    }

    [TestCase(128, 1, 0.005)]
    [TestCase(25, 0.97, 0)]
    [TestCase(12, 1.03, 0.003)]
    public void Long_packets_and_a_rate_that_is_a_little_off_lose_no_trial_after_the_first_seconds(int size, double speed, double jitter)
    {
        using var graph = Run(new() { Size = size, Speed = speed, Jitter = jitter });

        Assert.That(graph.Probe.Results.Count(epoch => epoch.Time > 3), Is.EqualTo(54));
        Assert.That(graph.Source().Health.MeasuredRate, Is.EqualTo(Rate * speed).Within(0.1));
    }

    [Test]
    public void A_rate_so_wrong_that_no_epoch_is_whole_is_still_measured()
    {
        using var graph = Run(new() { Speed = 0.5 });

        Assert.That(graph.Source().Health.MeasuredRate, Is.EqualTo(128).Within(1));
        Assert.That(graph.Log.Warnings, Has.One.Contain("set 'rate'"));
    }

    [Test]
    public void A_long_stall_is_one_gap_and_misplaces_no_trial()
    {
        using var graph = Run(new() { Jitter = 0.003, Stall = 3, StallsAt = packet => packet == 500 });

        Assert.That(graph.Source().Health.Gaps, Is.EqualTo(1));
        Assert.That(graph.Probe.Results, Has.Count.AtLeast(52));
        Assert.That(Spread(graph), Is.LessThan(0.01));
    }

    [Test]
    public void The_epochs_do_not_depend_on_how_the_network_joins_the_packets([Values(1, 1000)] int chunk)
    {
        var sender = new Sender { Jitter = 0.01, Stall = 0.1, IsLost = packet => packet % 200 == 199 };
        using TestGraph expected = Run(sender), actual = Run(sender, chunk);

        Assert.That(actual.Probe.Results, Is.Not.Empty.And.EqualTo(expected.Probe.Results).UsingPropertiesComparer());
    }

    /// <summary>How much the true time of an epoch's first sample varies against its marker.</summary>
    private static double Spread(TestGraph graph)
    {
        var errors = graph.Probe.Results.ConvertAll(epoch => epoch.Values[0] - epoch.Time);
        return errors.Max() - errors.Min();
    }

    private static TestGraph Run(Sender sender, int? chunk = null)
    {
        var graph = new TestGraph(TestGraph.Sources + """
            cut: { type: epoch, input: eeg, markers: markers, start: 0, end: 1 }
            out: { type: probe, input: cut }
            """).Open(TestGraph.Eeg(Rate, "Cz"));
        for (var second = 1; second <= 57; second++)
            graph.Mark("1", second);
        foreach (var samples in sender.Samples(seconds: 60).Chunk(chunk ?? sender.Size))
            graph.Send(samples.Select(sample => sample.Time), samples.Select(sample => sample.Stamp));
        graph.End();
        return graph;
    }

    private sealed record Sender
    {
        public int Size { get; init; } = 12;

        /// <summary>The true rate over the declared one.</summary>
        public double Speed { get; init; } = 1;

        /// <summary>The mean of a packet's exponential delay.</summary>
        public double Jitter { get; init; }

        public double Stall { get; init; }

        public bool RepeatsStamps { get; init; }

        public Func<int, bool> StallsAt { get; init; } = packet => packet % 110 == 109;

        public Func<int, bool> IsLost { get; init; } = _ => false;

        public IEnumerable<(double Time, double Stamp)> Samples(double seconds)
        {
            var (random, period, arrival) = (new Random(1), 1 / (Rate * Speed), 0.0);
            for (var packet = 0; packet * Size * period < seconds; packet++)
            {
                var last = ((packet + 1) * Size) - 1;
                var delay = (-Jitter * Math.Log(1 - random.NextDouble())) + (StallsAt(packet) ? Stall : 0);
                arrival = Math.Max(arrival, (last * period) + delay);
                for (var back = Size - 1; back >= 0 && !IsLost(packet); back--)
                    yield return ((last - back) * period, arrival - (RepeatsStamps ? 0 : back / Rate));
            }
        }
    }
}
