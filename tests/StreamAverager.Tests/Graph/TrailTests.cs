namespace StreamAverager.Tests;

public sealed class TrailTests
{
    [Test]
    public void A_listener_hears_the_fate_of_each_marker_in_each_condition()
    {
        using var graph = new TestGraph(TestGraph.Sources + """
            epochs: { type: epoch, input: eeg, markers: markers, start: -0.1, end: 0.1, conditions: { a: [a], both: [a, b] } }
            clean: { type: reject, input: epochs, peak_to_peak: 100 }
            erp: { type: average, input: clean, mode: cumulative }
            """).Open(TestGraph.Eeg(100, "Cz", "Pz"));
        var trials = new List<Trial>();
        graph["epochs"].Trails.Single().Settled += trials.Add;

        foreach (var (code, time) in new[] { ("x", 0.5), ("b", 0.01), ("a", 1), ("b", 2), ("b", 3), ("b", 9) })
            graph.Mark(code, time);
        graph.Send(0, 400, (sample, channel) => (sample, channel) switch { (200, 1) => 500, (300, 0) => double.NaN, _ => 0 });
        graph.End();

        Assert.That(trials, Is.EqualTo(new Trial[]
        {
            new(0.5, "x", "", Outcome.Unmatched, "", ""),
            new(0.01, "b", "both", Outcome.Dropped, "before_start", ""),
            new(1, "a", "a", Outcome.Arrived, "", ""),
            new(1, "a", "both", Outcome.Arrived, "", ""),
            new(2, "b", "both", Outcome.Rejected, "peak_to_peak", "Pz"),
            new(3, "b", "both", Outcome.Dropped, "not_finite", "Cz"),
            new(9, "b", "both", Outcome.Waiting, "", ""),
        }));
    }
}
