namespace StreamAverager.Tests;

public class PerpScoreBoxTests
{
    private const string AverageThenScore = """
        erp: { type: average, input: cut, mode: cumulative, interval: student }
        scores: { type: perp-score, input: erp, basis: BASIS }
        out: { type: probe, input: scores }

        """;

    [TestCase(100, 0, 0.5)]
    [TestCase(256, -0.2, 0.8)]
    [TestCase(64, 0, 0.5)]
    public async Task Live_scores_equal_the_commands_on_the_same_average(double rate, double start, double end)
    {
        using var folder = new TempFolder();
        var writer = $"set: {{ type: csv-writer, input: erp, path: '{folder["s.csv"]}' }}";
        using var graph = Graph(folder, rate, start, end, AverageThenScore + writer);
        var random = new Random(1);
        Run(graph, rate, (_, _) => 500 + (20 * random.NextDouble()));
        graph.End();

        var offline = await Perp.TableAsync("score", folder["s.csv"], "--basis", folder["basis.csv"]);

        var byComponent = offline.OrderBy(row => row["term"], StringComparer.Ordinal).Select(row => row.Number("estimate"));
        Assert.That(graph.Probe.Results[^1].Values, Is.EqualTo(byComponent).Within(1e-12));
        Assert.That((graph.Probe.Results[^1].Count, graph.Probe.Results[^1].Error.Length), Is.EqualTo((3, 0)));
        Assert.That(((MatrixLayout)graph.Probe.Layouts.Single()).Axis.Labels, Is.EqualTo(new[] { "early", "late" }));
    }

    [Test]
    public void A_resampled_basis_finds_the_weights_that_made_the_signal()
    {
        using var folder = new TempFolder();
        using var graph = Graph(folder, 333, -0.1, 0.7, AverageThenScore);

        Run(graph, 333, (t, channel) => 1000 + (channel == 0 ? (3 * Wave(t, 0.2)) - Wave(t, 0.3) : 5 * Wave(t, 0.3)));

        Assert.That(graph.Probe.Results[^1].Values, Is.EqualTo(new[] { 3.0, 0, -1, 5 }).Within(0.002));
    }

    [Test]
    public void The_mean_of_the_epochs_scores_is_the_score_of_their_average()
    {
        using var folder = new TempFolder();
        using var graph = Graph(folder, 100, 0, 0.5, AverageThenScore + """
            each: { type: perp-score, input: cut, basis: BASIS }
            mean: { type: average, input: each, mode: cumulative, interval: student }
            other: { type: probe, input: mean }
            """);
        var random = new Random(2);

        Run(graph, 100, (_, _) => random.NextDouble());

        Assert.That(graph.ProbeNamed("other").Results[^1].Values, Is.EqualTo(graph.ProbeNamed("out").Results[^1].Values).Within(1e-12));
        Assert.That(graph.ProbeNamed("other").Results[^1].Error, Has.Length.EqualTo(4).And.All.Positive);
    }

    [Test]
    public void The_newest_scores_are_held_until_a_reset_and_survive_a_restart()
    {
        using var folder = new TempFolder();
        using TestGraph graph = Graph(folder, 100, 0, 0.5, AverageThenScore), resumed = Graph(folder, 100, 0, 0.5, AverageThenScore);
        Run(graph, 100, (t, channel) => Wave(t, 0.2) * (channel + 1));
        using var state = new MemoryStream();

        graph["scores"].Box.Save(new BinaryWriter(state));
        state.Position = 0;
        resumed["scores"].Box.Restore(new BinaryReader(state));
        graph.Call(box => box.OnReset());

        Assert.That(resumed.ResultsOf("scores").Conditions.Single().Mean, Is.EqualTo(graph.Probe.Results[^1].Values));
        Assert.That(graph.ResultsOf("scores").Conditions.Single().Mean, Is.Empty);
    }

    [Test]
    public void Scoring_allocates_nothing()
    {
        using var folder = new TempFolder();
        using var graph = Graph(folder, 100, 0, 0.5, "scores: { type: perp-score, input: cut, basis: BASIS }");
        var (box, epoch) = (graph["scores"].Box, new double[2 * 51]);
        box.OnMatrix(new Matrix(epoch, 0, 0));

        var before = GC.GetAllocatedBytesForCurrentThread();
        box.OnMatrix(new Matrix(epoch, 0, 1));

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [TestCase(0.01, 0.5)]
    [TestCase(0, 0.49)]
    public void An_epoch_that_does_not_cover_the_basis_is_refused(double start, double end)
    {
        using var folder = new TempFolder();
        Assert.That(() => Graph(folder, 100, start, end, AverageThenScore), Throws.Exception.Message.Contains("from 0 to 0.5 s"));
    }

    [Test]
    public void A_missing_basis_is_found_when_the_graph_is_checked() => Assert.That(
        () => TestGraph.Plan("eeg: { type: lsl-inlet, chunk: 8 }\nscores: { type: perp-score, input: eeg, basis: nowhere.csv }"),
        Throws.InstanceOf<InputException>().With.Message.Contains("no file 'nowhere.csv'"));

    // A trough and a peak, with mean zero.
    private static double Wave(double time, double centre) => (time - centre) / 0.04 * Math.Exp(-Math.Pow((time - centre) / 0.04, 2));

    private static TestGraph Graph(TempFolder folder, double rate, double start, double end, string boxes)
    {
        var rows = Axis.OfTime(0, 51, 100).Points.Select(t => Invariant($"{t},{Wave(t, 0.2)},{Wave(t, 0.3)}"));
        var basis = folder.Write("basis.csv", string.Join('\n', rows.Prepend("Time,early,late")));
        var cut = Invariant($"cut: {{ type: epoch, input: eeg, markers: markers, start: {start}, end: {end}, conditions: {{ a: 1 }} }}\n");
        return new TestGraph(TestGraph.Sources + cut + boxes.Replace("BASIS", $"'{basis}'")).Open(TestGraph.Eeg(rate, "Cz", "Pz"));
    }

    // Three trials, a second apart. The signal takes the time since the last whole second, and the channel.
    private static void Run(TestGraph graph, double rate, Func<double, int, double> signal)
    {
        graph.Send(0, (int)(5 * rate), (sample, channel) => signal(sample % rate / rate, channel));
        for (var second = 1; second <= 3; second++)
            graph.Mark("1", second);
    }
}
