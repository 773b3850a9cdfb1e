namespace StreamAverager.Tests;

public class PluginTests
{
    private static readonly string Plugin = Path.Combine(AppContext.BaseDirectory, "ExamplePlugin.dll");

    [Test]
    public async Task A_plug_in_runs_and_a_box_that_throws_costs_only_its_own_branch()
    {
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
        using var run = Child.Streamavg(folder, network, "run", graph, "--input", "in.csv", "--plugin", Plugin, "--plugin", throwing);

        Assert.That(await run.ExitCodeAsync(), Is.EqualTo(1));
        Assert.That(run.Error, Does.Contain("box 'broken' failed: On purpose."));
        Assert.That(Csv.Read(folder["erp.csv"]).Select(row => (row["average"], row["n"])), Is.EqualTo(new[] { ("7", "3") }));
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
