namespace StreamAverager.Tests;

/// <summary>Markers that carry the code, and a photodiode that carries the time.</summary>
public class AlignmentTests
{
    private const string Flash = "flash: { type: trigger, input: eeg, channel: Diode, threshold: 1500 }\n";

    [Test]
    public void Each_marker_takes_its_own_flash_or_is_dropped(
        [Values(-1, 1)] int side, [Values(-1, 7)] int missing, [Values(7, 1000)] int chunk, [Values] bool markersFirst)
    {
        using var graph = new TestGraph(TestGraph.Sources + Flash + Pulses.Cut("align_to: flash")).Open(TestGraph.Eeg(250, "Cz", "Diode"));
        var lags = Pulses.Trials.Select((_, trial) => side * (3 + (trial * 5 % 9))).ToList();
        var flashes = Pulses.Trials.Where((_, trial) => trial != missing).ToList();
        for (var first = 0; first < Pulses.Length; first += chunk)
        {
            foreach (var (trial, sample) in Pulses.Trials.Index().Where(each =>
                (each.Item / chunk) + (markersFirst ? 0 : 1) == first / chunk))
                graph.Mark(Invariant($"{trial % 2}"), (sample - lags[trial]) / 250.0);
            graph.Send(first, chunk, (i, channel) =>
                channel == 0 ? Pulses.At(i) : flashes.Contains(i - Pulses.Since(i)) && Pulses.Since(i) < 10 ? 3000 : 200);
        }

        graph.End();

        var kept = lags.Where((_, trial) => trial != missing).Select(lag => 4.0 * lag).ToList();
        var jitter = Math.Sqrt(kept.Sum(lag => Math.Pow(lag - kept.Average(), 2)) / (kept.Count - 1));
        Assert.That(graph.Probe.Zeros(), Is.EqualTo(Enumerable.Repeat(50, kept.Count)));
        Assert.That(graph.Probe.Results.Count(epoch => epoch.Condition == "0"), Is.EqualTo(10));
        Assert.That(graph.Account.ByReason(Outcome.Dropped).GetValueOrDefault("no_onset"), Is.EqualTo(20 - kept.Count));
        Assert.That(
            RunSummary.Lines(RunStatus.Of(graph.Nodes)),
                Has.One.Contain(Invariant($"lag {kept.Average():0.0} ms, jitter {jitter:0.0} ms")));
    }

    [Test]
    public void In_a_rapid_series_a_marker_never_takes_the_flash_of_another([Values("target", "filler")] string neighbours)
    {
        using var graph = new TestGraph(TestGraph.Sources + Flash + Pulses.Cut("align_to: flash, conditions: { target: target }"))
            .Open(TestGraph.Eeg(250, "Cz", "Diode"));
        Array.ForEach([(neighbours, 1), ("target", 1.1), (neighbours, 1.2), ("target", 1.3)], marker =>
            graph.Mark(marker.Item1, marker.Item2));
        graph.Send(0, 1000, (i, channel) => channel == 1 && i is 255 or 305 or 330 ? 3000 : 200);
        graph.End();

        Assert.That(
            graph.Probe.Results.Select(epoch => epoch.Time), Is.EqualTo(neighbours == "target" ? [1.02, 1.22, 1.32] : new[] { 1.32 }));
        Assert.That(graph.Account.Count(Outcome.Dropped), Is.EqualTo(1));
    }
}
