namespace StreamAverager.Tests;

public class RepairTests
{
    [Test]
    public void The_weights_are_MNEs([Values("Pz", "Pz T7")] string bad)
    {
        // Sample i has a 1 in channel i alone, so the rebuilt channel reads out the weights.
        var labels = new Attention().Labels;
        using var graph = new TestGraph($$"""
            eeg: { type: lsl-inlet, chunk: 32 }
            box: { type: repair, input: eeg, channels: [{{bad.Replace(' ', ',')}}], positions: '{{Attention.File("locs")}}' }
            out: { type: probe, input: box }
            """).Open(TestGraph.Eeg(10, labels));
        graph.Send(0, 32, (i, channel) => i == channel ? 1 : 0);

        var rows = Csv.Read(Places.Shared("reference/mne/spline-weights.csv")).FindAll(row => row["bad"] == bad);
        Assert.That(rows, Has.Count.EqualTo(bad.Split(' ').Length));
        foreach (var row in rows)
        {
            Assert.That(
                graph.Probe.Results.Single().Values.Chunk(32).Select(sample => sample[Array.IndexOf(labels, row["channel"])]),
                Is.EqualTo(labels.Select(label => row.GetValueOrDefault(label, "") is "" ? 0 : row.Number(label))).Within(1e-6));
        }
    }

    [TestCase(120, 999, 0, 39, 40)]
    [TestCase(120, 999, 187_500, 40, 42)]
    [TestCase(121.4, 999, -3276, 40, 42)]
    [TestCase(120, 999, double.NaN, 39, 40)]
    [TestCase(60, 90, 187_500, 10, 19)]
    public void A_box_with_no_settings_mends_an_electrode_that_dies(double from, double to, double level, int fewest, int most)
    {
        var recording = new Attention().With("Pz", from, to, (_, _) => level);
        using var truth = new Attention().Through(Attention.Band + Attention.Averaging("band"));
        using var graph = recording.Through(Attention.Band + Attention.Averaging("band", "type: repair"));

        var rms = Attention.RmsBetween(
            recording.Channel(graph.Probe.Results[^1].Values, "Pz"), recording.Channel(truth.Probe.Results[^1].Values, "Pz"));
        TestContext.Out.WriteLine(rms);
        Assert.That(rms, Is.LessThan(1));
        Assert.That(graph.Account.ByReason(Outcome.Repaired).Single(),
            Has.Property("Key").EqualTo("Pz").And.Property("Value").InRange(fewest, most));
    }

    [Test]
    public void Epochs_in_which_every_electrode_is_dead_do_not_shrink_the_average()
    {
        var recording = new Attention();
        Array.Clear(recording.Values, 0, 70 * Attention.Rate * Attention.Channels);
        using var graph = recording.Through(Attention.Band + Attention.Averaging("band", "type: repair"));

        // The filter spreads the signal's return over its lookahead.
        Assert.That(
            graph.Account.ByReason(Outcome.Rejected)["no_signal"],
            Is.InRange(recording.Squares.Count(at => at < 66 * Attention.Rate), recording.Squares.Count(at => at < 70 * Attention.Rate)));
    }

    [TestCase("", 0)]
    [TestCase(", peak_to_peak: 300", 2)]
    [TestCase(", peak_to_peak: 300, max_channels: 1", 0)]
    public void Channels_past_the_limit_are_rebuilt_unless_there_are_too_many(string settings, int repaired)
    {
        var recording = new Attention().With("Cz", 7.8, 7.9, (_, _) => 500).With("O1", 7.8, 7.9, (_, _) => 500);
        using var graph = new TestGraph(TestGraph.Sources + Attention.Averaging("eeg", "type: repair" + settings));

        recording.Send(graph.Open(TestGraph.Eeg(Attention.Rate, recording.Labels)), 900, 1300);

        Assert.That(graph.Account.Count(Outcome.Repaired), Is.EqualTo(repaired));
        Assert.That(graph.Probe.Results.Single().Values.Max(), repaired > 0 ? Is.LessThan(150) : Is.GreaterThan(400));
    }

    [TestCase("channels: [E9]", "'E9' has no position on the scalp in the 10-10 labels. Give a file under 'positions'")]
    [TestCase("channels: [Cz]", "a repair needs 4 good ones")]
    [TestCase("positions: absent.locs", "There is no file 'absent.locs'")]
    public void What_cannot_be_rebuilt_is_refused_with_its_line(string settings, string message) => Assert.That(
        () => EpochTests.Cutting("start: 0, end: 0.2", then: "type: repair, " + settings, "Fz", "Cz", "E9"),
        Throws.TypeOf<InputException>().With.Message.Contains(message).And.Message.Contains("test.yaml, line "));
}
