namespace StreamAverager.Tests;

/// <summary>Graphs whose formulas are right and whose numbers would mean nothing, and their sound neighbours that get no warning.</summary>
public class MisleadingGraphTests
{
    private const string Cut = "cut: { type: epoch, input: eeg, markers: markers }\n";
    private const string Probe = "\nprobe: { type: probe, input: last }";

    [TestCase("cut: { type: epoch, input: eeg, markers: markers, start: 0 }\nb: { type: baseline, input: cut }", "baseline is one sample")]
    [TestCase("cut: { type: epoch, input: eeg, markers: markers, start: -0.001 }\nb: { type: baseline, input: cut }", "is one sample")]
    [TestCase("cut: { type: window, input: eeg }\nb: { type: baseline, input: cut, start: 0 }", "baseline is one sample")]
    [TestCase("cut: { type: window, input: eeg }\nb: { type: baseline, input: cut, start: 0, end: 0 }", null)]
    [TestCase(Cut + "r: { type: reference, input: cut, to: [Fz, Cz] }\nx: { type: reject, input: r, flat: 1 }", "Test 'flat' before it")]
    [TestCase(Cut + "x: { type: reject, input: cut, flat: 1 }\nr: { type: reference, input: x }", null)]
    [TestCase(Cut + "r: { type: reference, input: cut }\nm: { type: measure, input: r }", "reference cancels.*'channels'")]
    [TestCase(Cut + "r: { type: reference, input: cut }\nm: { type: measure, input: r, channels: [Fz, Cz, Pz] }", "reference cancels")]
    [TestCase(Cut + "r: { type: reference, input: cut }\nm: { type: measure, input: r, channels: [Cz, Pz] }", null)]
    [TestCase("s: { type: select, input: eeg, channels: [Pz] }\nr: { type: reference, input: s }", "has only one channel")]
    [TestCase("w: { type: window, input: eeg, step: 0.1 }\na: { type: average, input: w, interval: student }", "overlap by 90%")]
    [TestCase("w: { type: window, input: eeg, step: 0.1 }\na: { type: average, input: w }", null)]
    [TestCase("w: { type: window, input: eeg, step: 0.5 }\ns: { type: spectrum, input: w }\n"
        + "a: { type: average, input: s, interval: student }", null)]
    [TestCase("cut: { type: epoch, input: eeg, markers: markers, end: 2.4 }\na: { type: average, input: cut, interval: student }", null)]
    [TestCase(
        "d: { type: decimate, input: eeg, factor: 2 }\nw: { type: window, input: d }\ns: { type: spectrum, input: w }", "beyond 19.2 Hz")]
    [TestCase(
        "d: { type: decimate, input: eeg, factor: 2 }\nw: { type: window, input: d }\ns: { type: spectrum, input: w, high: 19.2 }", null)]
    [TestCase("r: { type: reference, input: eeg, to: [2] }", null)]
    public void Advice_comes_once_and_only_where_it_is_due(string boxes, string? warning)
    {
        using var graph = Run(boxes, "Fz Cz Pz");

        Assert.That(Advice(graph), warning is null ? Is.Empty : Has.One.Items.And.All.Match(warning));
    }

    [TestCase("r: { type: reference, input: eeg, to: [2] }")]
    [TestCase(Cut + "m: { type: measure, input: cut, channels: [2] }")]
    [TestCase("d: { type: derive, input: eeg, channels: { x: \"'2' - '4'\" } }")]
    public void A_number_that_is_taken_as_a_position_among_numbers_gets_a_warning(string boxes)
    {
        using var graph = Run(boxes, "1 3 4");

        Assert.That(Advice(graph).Single(), Does.Contain("labelled 2").And.Contain("channel '3'"));
    }

    [Test]
    public void Spectra_of_overlapping_epochs_get_a_warning_and_a_note()
    {
        using var graph = Run("""
            cut: { type: epoch, input: eeg, markers: markers, end: 2.4 }
            s: { type: spectrum, input: cut }
            a: { type: average, input: s, interval: student }
            """, "Cz");

        Assert.That(Advice(graph).Single(), Does.Contain("overlap by 50%"));
        Assert.That(graph["a"].Notes.Single(), Does.Contain("overlap by 50%"));
    }

    [TestCase("", -42.5, "exclude: [VEOG]")]
    [TestCase(", exclude: [VEOG]", 6, null)]
    public void The_eyes_can_be_left_out_of_an_average_reference(string setting, double pz, string? warning)
    {
        using var bench = new EpochBench($"last: {{ type: reference, input: epochs{setting} }}{Probe}", 1, "Fz", "Cz", "Pz", "VEOG");
        bench.Send([2, 4, 12, 200]);

        Assert.That(bench.Last.Values[2..], Is.EqualTo(new[] { pz, warning is null ? 200 : 145.5 }));
        Assert.That(Advice(bench.Graph), warning is null ? Is.Empty : Has.One.Contains(warning));
    }

    [Test]
    public void The_online_reference_is_restored_by_the_setting_that_the_refusal_names()
    {
        using var bench = new EpochBench("last: { type: reference, input: epochs, to: [M1, M2], implicit: M2 }" + Probe, 1, "Cz", "M1");
        bench.Send([10, 4]);

        Assert.That(bench.Last.Values, Is.EqualTo(new[] { 8, 2, -2 }));
        Assert.That(() =>
            Run("r: { type: reference, input: eeg, to: [M1, M2] }", "Cz M1"), Throws.Exception.Message.Contains("'implicit'"));
    }

    [Test]
    public void A_dropout_does_not_take_over_a_weighted_average([Values(0, 1, 2, 17)] int dropout, [Values(0.001, 2)] double quiet)
    {
        const string Boxes = "last: { type: average, input: epochs, mode: cumulative, weights: { from: baseline, end: 4.8 } }" + Probe;
        using EpochBench before = new(Boxes, 500), after = new(Boxes, 500);
        var random = new Random(1);
        for (var i = 0; i < 35; i++)
        {
            if (i == 10)
                after.Resume(before, "last");
            (i < 10 ? before : after)
                .Send([.. random.Normals(51, deviation: i == dropout ? quiet : 10), .. random.Normals(449, deviation: 10)]);
        }

        Assert.That(Math.Sqrt(after.Last.Values[51..].Average(value => value * value)), Is.EqualTo(10 / Math.Sqrt(35)).Within(0.2));
        Assert.That((dropout < 10 ? before : after).Graph.Log.Warnings, Has.Some.Contains("weight is capped"));
    }

    [TestCase("cumulative", true)]
    [TestCase("moving", true)]
    [TestCase("block", false)]
    public void Averages_that_share_epochs_give_no_interval(string mode, bool share)
    {
        using var graph = Run(Cut + $$"""
            first: { type: average, input: cut, mode: {{mode}}, count: 2 }
            last: { type: average, input: first, mode: cumulative, interval: student }
            """ + Probe, "Cz");

        Assert.That(graph.Probe.Results[^1].Low, share ? Is.All.NaN : Has.None.NaN);
        Assert.That(graph["last"].Context.Graph.Warnings.Count(), Is.EqualTo(share ? 1 : 0));
    }

    [Test]
    public void Scores_subtract_and_their_SMEs_add_in_quadrature()
    {
        using var bench = new EpochBench(
            "m: { type: measure, input: epochs }\nlast: { type: difference, input: m, of: [a, b] }" + Probe, 1);
        foreach (var (value, condition) in new[] { (7, 0), (13, 0), (-3, 1), (5, 1) })
            bench.Send([value], condition);

        Assert.That(bench.Last.Values, Is.EqualTo(new[] { 9, 5 }).Within(1e-12));
    }

    [Test]
    public void A_difference_of_grand_averages_has_no_interval()
    {
        using var bench = new EpochBench("""
            one: { type: average, input: epochs, mode: cumulative }
            other: { type: average, input: epochs, mode: immediate, count: 1 }
            grand: { type: grand-average, inputs: [one, other] }
            last: { type: difference, input: grand, of: [a, b] }
            """ + Probe, 1);
        foreach (var (value, condition) in new[] { (7, 0), (13, 0), (-3, 1), (5, 1) })
            bench.Send([value], condition);

        Assert.That((bench.Last.Values[0], bench.Last.Low[0]), Is.EqualTo((8.5, double.NaN)));
        Assert.That(Advice(bench.Graph).Single(), Does.Contain("difference first"));
    }

    [Test]
    public async Task A_difference_has_the_counts_of_both_its_conditions()
    {
        using var study = new StudyFolder();
        study.Graph("wave: { type: difference, input: erp, of: [target, standard] }\nout: { type: csv-writer, input: wave, path: d.csv }");
        var plain = ErpSetFile.Read(await study.ReplayAsync(study.Record("raw.csv", 1, ..30), "out", "clean.peak_to_peak=28"));

        var difference = ErpSetFile.Read(study["out/d.csv"]);

        Assert.That(difference.RejectedPercent, Is.EqualTo(plain.RejectedPercent).And.Positive);
        Assert.That(difference.Conditions[0].Accepted, Is.EqualTo(plain.Conditions.Sum(each => each.Count)));
        Assert.That(difference.Conditions[0].Count, Is.EqualTo(plain.Conditions.Min(each => each.Count)));
    }

    [TestCase("mean_amplitude", 0, "signal is flat")]
    [TestCase("area_latency", 0, "signal is flat")]
    [TestCase("peak_latency", 1, "peak is on the window's edge")]
    public void A_dead_channel_or_a_stuck_peak_meets_no_target(string kind, double slope, string doubt)
    {
        using var bench = new EpochBench(
            $"last: {{ type: measure, input: epochs, kind: {kind}, target_sme: 1, conditions: [a] }}{Probe}", 3);
        for (var i = 1; i <= 25; i++)
            bench.Send([3, 3 + (slope * i), 3 + (2 * slope * i)]);

        var score = ((IHoldsScores)bench.Graph["last"].Box).Scores.First();
        Assert.That((score.TrialsNeeded, score.Doubt), Is.EqualTo(((double?)null, doubt)));
        Assert.That(bench.Graph.Log.Text, Does.Not.Contain("is met"));
        Assert.That(Advice(bench.Graph).Single(), Does.Contain(doubt));
    }

    [Test]
    public void A_dead_electrode_meets_no_target_though_the_reference_gives_it_a_signal()
    {
        using var graph = new TestGraph(TestGraph.Sources + """
            common: { type: reference, input: eeg }
            cut: { type: epoch, input: common, markers: markers, conditions: { a: [1] } }
            score: { type: measure, input: cut, channels: [Pz], target_sme: 1, min_count: 5 }
            """).Open(TestGraph.Eeg(128, "Fz", "Cz", "Pz"));
        var noise = new Random(1).Normals(2 * 3000, deviation: 10);
        for (var trial = 3; trial < 15; trial++)
            graph.Mark("1", 1.3 * trial);
        graph.Send(0, 3000, (sample, channel) => channel == 2 ? 40 : noise[(2 * sample) + channel]);

        Assert.That(graph.Log.Text, Does.Not.Contain("is met").And.Contain("cannot meet the target while its signal is flat"));
    }

    [TestCase("false", -3, -5)]
    [TestCase("true", -3, -3)]
    [TestCase("true", 0, double.NaN)]
    public void A_peak_on_the_edge_gets_a_warning_and_local_peak_passes_it_over(string local, double peak, double score)
    {
        using var bench = new EpochBench(
            $"last: {{ type: measure, input: epochs, kind: peak_amplitude, polarity: negative, local_peak: {local} }}{Probe}", 4);
        bench.Send([-5, 0, peak, 0]);
        bench.Graph.End();

        Assert.That(bench.Last.Values[0], Is.EqualTo(score));
        Assert.That(Advice(bench.Graph).Count(text => text.Contains("local_peak: true")), Is.EqualTo(local is "true" ? 0 : 1));
    }

    [TestCase(250, -0.25, -0.25, 0)]
    [TestCase(125, -0.1, -0.1, 0)]
    [TestCase(250, -0.25, -0.254, null)]
    [TestCase(250, -0.25, -0.242, 1)]
    public void A_quality_window_may_start_where_the_epoch_does(double rate, double epoch, double window, int? row) =>
        Assert.That(new QualityWindow(window, 0).RowsIn(Axis.OfTime(Samples.In(epoch, rate), 200, rate))?.Start.Value, Is.EqualTo(row));

    private static List<string> Advice(TestGraph graph) => [.. graph.Nodes[0].Context.Graph.Warnings, .. graph.Log.Warnings];

    // Noise at 128 Hz, with trials 1.3 s apart.
    private static TestGraph Run(string boxes, string channels)
    {
        var graph = new TestGraph(TestGraph.Sources + boxes).Open(TestGraph.Eeg(128, channels.Split(' ')));
        var noise = new Random(1).Normals(3 * 2000, deviation: 10);
        for (var trial = 1; trial < 9; trial++)
            graph.Mark("1", 1.3 * trial);
        graph.Send(0, 2000, (sample, channel) => noise[(3 * sample) + channel]);
        return graph;
    }
}
