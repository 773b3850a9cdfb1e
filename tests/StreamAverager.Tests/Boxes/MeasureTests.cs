using MathNet.Numerics.Statistics;

namespace StreamAverager.Tests;

public class MeasureTests
{
    // The wave is 1, 4, 2, 0, −6 at 0 to 0.4 s. Its positive trapezoids are 2.5, 3 and 1, and its only negative one is the last.
    [TestCase("mean_amplitude", "positive", 0.2)]
    [TestCase("peak_amplitude", "positive", 4)]
    [TestCase("peak_amplitude", "negative", -6)]
    [TestCase("peak_latency", "positive", 0.1)]
    [TestCase("peak_latency", "negative", 0.4)]
    [TestCase("area_latency", "positive", 0.125)]
    [TestCase("area_latency", "negative", 0.35)]
    public void A_score_is_taken_from_the_average_in_the_window(string kind, string polarity, double expected)
    {
        using var bench = Bench($"kind: {kind}, polarity: {polarity}, start: 0, end: 0.4", 8);

        bench.Send([99, -99, 2, 0, 4, 0, -12, 99]);
        bench.Send([99, -99, 0, 8, 0, 0, 0, 99]);

        Assert.That(Scores(bench)[^1].Values[0], Is.EqualTo(expected).Within(1e-12));
        Assert.That(Scores(bench)[0].Values[1], Is.NaN);
    }

    [Test]
    public void The_mean_amplitude_of_chosen_channels_has_the_analytic_sme()
    {
        using var bench = Bench("channels: [Cz, Pz], target_sme: 0.1, min_count: 2", 2, "Fz", "Cz", "Pz");
        var random = new Random(1);
        var epochs = Enumerable.Range(0, 9).Select(_ => random.Normals(6)).ToList();

        epochs.ForEach(epoch => bench.Send(epoch));

        var means = epochs.ConvertAll(epoch => (epoch[1] + epoch[2] + epoch[4] + epoch[5]) / 4);
        double[] expected = [means.Mean(), means.StandardDeviation() / 3, Math.Ceiling(means.Variance() / 0.01) - 9];
        var scores = new BoxStatus(bench.Graph["score"]).Scores;
        var first = scores[0];
        Assert.That(Scores(bench)[^1].Values, Is.EqualTo(expected).Within(1e-12));
        Assert.That(new[] { first.Value, first.Sme, first.TrialsNeeded!.Value }, Is.EqualTo(expected).Within(1e-12));
        Assert.That(bench.Graph.ResultsOf("score").Conditions[0].Mean, Is.EqualTo(expected).Within(1e-12));
        Assert.That(scores[1], Is.EqualTo(new Score("mean_amplitude", "microvolts", "b", 0, double.NaN, double.NaN, 0.1, null)));
        Assert.That(bench.Graph.ResultsOf("score").Channels.Single(), Is.EqualTo("Cz+Pz"));
    }

    [Test]
    public void A_bootstrapped_sme_is_the_spread_of_the_score_over_repeated_experiments([Range(1, 3)] int kind)
    {
        var (random, measure) = (new Random(1), new WaveMeasure((MeasureKind)kind, Polarity.Positive, 0, 100));
        var (scores, smes) = (new List<double>(), new List<double>());
        for (var experiment = 0; experiment < 60; experiment++)
        {
            var score = new RunningScore(measure, length: 11, replicates: 40, seed: experiment);
            for (var trial = 0; trial < 20; trial++)
                score.Add([.. random.Normals(11, deviation: 3).Select((noise, i) => noise + (10 * Math.Exp(-(i - 5) * (i - 5) / 18.0)))]);
            scores.Add(score.Score);
            smes.Add(score.Sme);
        }

        Assert.That(smes.RootMeanSquare(), Is.EqualTo(scores.StandardDeviation()).Within(25).Percent);
    }

    [Test]
    public void The_marker_comes_once_when_every_condition_has_its_count_and_again_after_a_reset()
    {
        using var bench = Bench("target_sme: 1, min_count: 3, marker: done, reset_on: [new]", 1);

        foreach (var (i, condition) in new[] { 0, 0, 0, 0, 1, 1, 1, 0, 1 }.Index())
            bench.Send([i / 10.0], condition);
        bench.Mark("new");
        foreach (var (i, condition) in new[] { 0, 1, 0, 1, 0, 1 }.Index())
            bench.Send([i / 10.0], condition);

        Assert.That(Signals(bench).Select(marker => (marker.Code, marker.Time)), Is.EqualTo(new[] { ("done", 7.0), ("done", 15.0) }));
    }

    [Test]
    public void Only_the_named_conditions_must_meet_the_target()
    {
        using var bench = Bench("target_sme: 1, min_count: 2, conditions: [b]", 1);

        // The SME of 0, 4 and then k twos is sqrt(8/(n(n − 1))), which first falls below 1 at n = 4.
        Array.ForEach([0.0, 4, 2, 2, 2], value => bench.Send([value], condition: 1));

        Assert.That(Signals(bench).Single().Time, Is.EqualTo(4));
    }

    [Test]
    public void A_restart_keeps_the_scores([Values("mean_amplitude", "area_latency")] string kind)
    {
        using EpochBench whole = Bench($"kind: {kind}", 5), resumed = Bench($"kind: {kind}", 5);
        var random = new Random(1);
        for (var i = 0; i < 5; i++)
            whole.Send(random.Normals(5, mean: 2));

        resumed.Resume(whole, "score");
        whole.Send([1, 2, 3, 2, 1]);
        resumed.Send([1, 2, 3, 2, 1]);

        Assert.That(Scores(resumed)[^1].Values, Is.EqualTo(Scores(whole)[^1].Values).And.All.Not.NaN);
    }

    [Test]
    public void Averages_are_refused_as_input() => Assert.That(
        () => new EpochBench("erp: { type: average, input: epochs }\nscore: { type: measure, input: erp }", 3),
        Throws.InstanceOf<InputException>().With.Message.Contains("needs single epochs"));

    private static List<Result> Scores(EpochBench bench) => bench.Graph.ProbeNamed("scores").Results;

    private static List<Marker> Signals(EpochBench bench) => bench.Graph.ProbeNamed("signals").Markers;

    private static EpochBench Bench(string settings, int samples, params string[] channels) => new($$"""
        score: { type: measure, input: epochs, {{settings}} }
        scores: { type: probe, input: score }
        signals: { type: probe, input: score.markers }
        """, samples, channels);
}
