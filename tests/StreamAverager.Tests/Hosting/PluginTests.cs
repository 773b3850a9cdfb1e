namespace StreamAverager.Tests;

public class PluginTests
{
    private static readonly string Plugin = Path.Combine(AppContext.BaseDirectory, "ExamplePlugin.dll");

    // The fixture is the example as release 1.0.0 built it.
    [Test]
    public async Task A_plug_in_runs_and_a_box_that_throws_costs_only_its_own_branch([Values] bool isReleased)
    {
        var plugin = isReleased ? Path.Combine(Places.Repository, "tests/StreamAverager.Tests/Fixtures/v1/ExamplePlugin.dll") : Plugin;
        using var folder = new TempFolder();
        var graph = folder.Write("g.yaml", TestGraph.Yaml($$"""
            eeg: { type: lsl-inlet, chunk: 1 }
            broken: { type: throwing, input: eeg }
            median: { type: running-median, input: eeg, count: 3 }
            table: { type: csv-writer, input: median, path: '{{folder["erp.csv"]}}' }
            """));
        folder.Write("in.csv", "time,Cz\n0,100\n1,7\n2,900\n3,5\n");
        using var network = new TestNetwork();
        var throwing = typeof(ThrowingBox).Assembly.Location;
        using var run = Child.Streamavg(folder, network, "run", graph, "--input", "in.csv", "--plugin", plugin, "--plugin", throwing);

        Assert.That(await run.ExitCodeAsync(), Is.EqualTo(1));
        Assert.That(run.Error, Does.Contain("box 'broken' failed: On purpose."));
        Assert.That(Csv.Read(folder["erp.csv"]).Select(row => (row["average"], row["n"])), Is.EqualTo(new[] { ("7", "3") }));
    }

    [Test]
    public async Task A_plug_in_can_delay_reject_resume_and_show_its_results()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var graph = new GraphLoader(Plugins.Catalog([Plugin])).Parse(TestGraph.Yaml(TestGraph.Sources + """
            smooth: { type: despike, input: eeg }
            cut: { type: epoch, input: smooth, markers: markers, start: 0, end: 0.4 }
            steady: { type: reject-drift, input: cut }
            median: { type: running-median, input: steady }
            """), "g.yaml");
        var options = new NodeOptions(graph) { Network = network.Config, State = folder["state"] };

        // The last sample of each run's last epoch is the signal's last, so only a flush completes it.
        await RunAsync([3, 900, 3, 3, 3, 0, 0, 500, 500, 500]);
        var (status, median) = await RunAsync([7, 7, 7, 7, 7]);

        Assert.That(status.Accounts.Single().ByReason(Outcome.Rejected), Is.EqualTo(new Dictionary<string, long> { ["drift"] = 1 }));
        Assert.That(median, Is.EqualTo(new[] { 5, 5, 5, 5, 5 }));

        async Task<(RunStatus, double[])> RunAsync(double[] values)
        {
            using IOutlet eeg = network.Lsl.OpenOutlet(TestGraph.Eeg(10, "Cz")), markers = network.Lsl.OpenOutlet(TestGraph.TextMarkers);
            using var stop = new CancellationTokenSource();
            await using var node = await NodeHost.StartAsync(options);
            var running = node.RunAsync(stop.Token);
            await Wait.Until(() => eeg.HasConsumers && markers.HasConsumers);
            var now = LslClock.Now;
            eeg.Push<double>(values, [.. values.Select((_, i) => now + (i / 10.0))]);
            for (var i = 0; i < values.Length; i += 5)
                markers.PushText(["1"], now + (i / 10.0));
            await Wait.Until(async () =>
                (await node.Graph.StatusAsync()).Sources.Sum(source => source.Health.Samples) == values.Length * 6 / 5);
            await stop.CancelAsync();
            var status = await running;
            using var look = await node.Graph.LookAsync("median");
            return (status, [.. look!.Set.Conditions.Single().Mean]);
        }
    }

    [Test]
    public async Task Its_boxes_are_listed_checked_and_in_the_schema_but_only_when_the_command_names_it()
    {
        using var folder = new TempFolder();
        const string Boxes = "eeg: { type: lsl-inlet, chunk: 1 }\nm: { type: running-median, input: eeg, count: 0 }";
        var graph = folder.Write("g.yaml", TestGraph.Yaml(Boxes));

        Assert.That((await Call.RunAsync("boxes", "--plugin", Plugin)).Out, Does.Contain("running-median"));
        Assert.That((await Call.RunAsync("boxes", "--schema", "--plugin", Plugin)).Out, Does.Contain("\"const\": \"running-median\""));
        Assert.That((await Call.RunAsync("check", graph, "--plugin", Plugin)).Error, Does.Contain("'count' must be from 1 to 1000"));
        Assert.That((await Call.RunAsync("check", graph)).Error, Does.Contain("there is no box type 'running-median'"));
    }

    [Test]
    public async Task A_file_that_is_no_plug_in_is_named()
    {
        using var folder = new TempFolder();

        var text = folder.Write("a.dll", "text");
        Assert.That((await Call.RunAsync("boxes", "--plugin", text)).Error, Does.Contain("is not a .NET assembly"));
        Assert.That((await Call.RunAsync("boxes", "--plugin", typeof(Assert).Assembly.Location)).Error, Does.Contain("has no box"));
    }

    [BoxType("throwing", StreamKind.None)]
    internal sealed record ThrowingSettings : BoxSettings
    {
        [Input(StreamKind.Matrices)]
        public required string Input { get; init; }

        public override Box Create() => new ThrowingBox();
    }

    private sealed class ThrowingBox : Box
    {
        public override void OnMatrix(in Matrix matrix) => throw new InvalidOperationException("On purpose.");
    }
}
