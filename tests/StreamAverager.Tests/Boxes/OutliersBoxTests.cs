using CsCheck;
using MathNet.Numerics.Statistics;

namespace StreamAverager.Tests;

public class OutliersBoxTests
{
    [TestCase("iqr", 250, 0.98)]
    [TestCase("hampel", 50, 0.98)]
    [TestCase("percentile", 50, 0.1)]
    public void The_defaults_reject_the_simulators_blinks_and_keep_its_clean_epochs(string method, int rate, double leastRejected)
    {
        var settings = new SimulationSettings { Seconds = 240, Rate = rate };
        var (eeg, trials) = Simulate(settings);
        var (unblinking, _) = Simulate(settings with { Blinks = false });
        using var graph = new TestGraph(TestGraph.Sources + $$"""
            epochs: { type: epoch, input: eeg, markers: markers, start: -0.2, end: 0.8 }
            baseline: { type: baseline, input: epochs }
            clean: { type: outliers, input: baseline, method: {{method}} }
            probe: { type: probe, input: clean }
            """).Open(TestGraph.Eeg(rate, "Fp1", "Fp2", "Fz", "C3", "Cz", "C4", "Pz", "Oz"));

        trials.ForEach(trial => graph.Mark(trial.Code, trial.Time));
        for (var second = 0; second < settings.Seconds; second++)
            graph.Send(second * rate, rate, (sample, channel) => eeg[(sample * 8) + channel]);

        var kept = graph.Probe.Results.Select(result => result.Time).ToHashSet();
        var judged = trials.GroupBy(trial => trial.Code).SelectMany(condition => condition.Skip(10)).ToList();
        var rejected = judged.Where(trial => BlinkIn(trial) > 100).Average(trial => kept.Contains(trial.Time) ? 0.0 : 1);
        var spared = judged.Where(trial => BlinkIn(trial) < 5).Average(trial => kept.Contains(trial.Time) ? 1.0 : 0);
        TestContext.Out.WriteLine(Invariant($"{method}: rejected {rejected} of the blinks and kept {spared} of the clean epochs"));
        Assert.That(rejected, Is.AtLeast(leastRejected));
        Assert.That(spared, Is.AtLeast(0.95));
        Assert.That(graph.Account.ByReason(Outcome.Rejected)["outlier"], Is.EqualTo(trials.Count - kept.Count));

        double BlinkIn(Marker trial) =>
            Enumerable.Range((int)Math.Round((trial.Time - 0.2) * rate), rate + 1).Max(i => eeg[i * 8] - unblinking[i * 8]);
    }

    [Test]
    public void Conditions_warm_up_apart_and_only_more_than_the_fraction_rejects()
    {
        using var bench = Bench("history: 8, warmup: 4, max_fraction: 0.5");
        for (var i = 0; i < 4; i++)
            bench.Send([i, i]);

        bench.Send([100, 100], condition: 1);
        bench.Send([100, 1]);
        bench.Send([-100, -100]);

        Assert.That(bench.Graph.Probe.Results.Select(result => result.Time), Is.EqualTo(new[] { 1, 2, 3, 4, 5, 6 }));
    }

    [Test]
    public void A_lasting_change_is_followed_across_a_restart()
    {
        using EpochBench before = Bench("history: 8"), after = Bench("history: 8");
        for (var i = 0; i < 11; i++)
            before.Send([i % 4, i % 4]);

        after.Resume(before, "clean");
        for (var i = 0; i < 4; i++)
            after.Send([100, 100]);

        // The upper hinge moves once two of the eight are high.
        Assert.That(after.Graph.Probe.Results.Select(result => result.Time), Is.EqualTo(new[] { 3, 4 }));
    }

    [Test]
    public void The_history_is_the_sorted_last_inputs() => Gen.Int[-3, 3].Select(i => (double)i).Array[1, 30].Check(values =>
    {
        var history = new SortedHistory(length: 1, capacity: 7);
        Array.ForEach(values, value => history.Add([value]));

        Assert.That(history[0].ToArray(), Is.EqualTo(values.TakeLast(7).Order()));
    });

    [Test]
    public void Quantiles_and_the_mad_agree_with_mathnet() => Gen.Select(Gen.Int[-9, 9].Array[1, 60], Gen.Double[0.01, 0.99]).Check(each =>
    {
        var (values, share) = (Array.ConvertAll(each.Item1, i => i / 4.0), each.Item2);
        var (median, r7) = (values.Median(), values.QuantileCustomFunc(QuantileDefinition.R7));

        var fences = new OutlierRule(OutlierMethod.Hampel).FencesOf([.. values.Order()]);
        var (low, up) = Quantile.Central([.. values], share);

        Assert.That(fences.Up, Is.EqualTo(median + (3 * values.Select(value => Math.Abs(value - median)).Median())).Within(1e-12));
        Assert.That(new[] { low, up }, Is.EqualTo(new[] { r7((1 - share) / 2), r7((1 + share) / 2) }).Within(1e-12));
    });

    private static EpochBench Bench(string settings) =>
        new($"clean: {{ type: outliers, input: epochs, {settings} }}\nprobe: {{ type: probe, input: clean }}", samples: 2);

    private static (List<double> Eeg, List<Marker> Trials) Simulate(SimulationSettings settings)
    {
        using var simulation = new OddballSimulation(settings);
        var (eeg, trials) = (new List<double>(), new List<Marker>());
        while (simulation.Read(0, 100) is { Count: > 0 } block)
            eeg.AddRange(block.Values.Span);
        while (simulation.Read(1, 1) is { Count: > 0 } block)
            trials.Add(new Marker(block.Texts.Span[0], block.TimeOf(0)));
        return (eeg, trials);
    }
}
