using System.Text.Json.Nodes;

namespace StreamAverager.Tests;

public class CommandTests
{
    private static IEnumerable<string> ExampleNames => Examples.Names;

    [TestCaseSource(nameof(ExampleNames))]
    public async Task Each_example_graph_passes_check(string name)
    {
        var call = await Call.RunAsync("check", Path.Combine(Places.Repository, "configs", name + ".yaml"));

        Assert.That((call.ExitCode, call.Error), Is.EqualTo((0, "")));
    }

    [Test]
    public async Task The_demo_ends_by_itself_and_can_be_run_twice()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        foreach (var name in new[] { "demo-1.csv", "demo-2.csv" })
        {
            using var demo = Child.Streamavg(folder, network, "demo", "--duration", "2");

            Assert.That(await demo.ExitCodeAsync(), Is.Zero, demo.Error);
            Assert.That(demo.Out, Does.Contain(name).And.Contain("0 waiting + 0 dropped"));
            Assert.That(Csv.Read(Path.Combine(folder["results"], name)).Select(row => row["condition"]), Does.Contain("standard"));
        }
    }

    [Test]
    public void The_simulated_P300_has_the_size_that_was_asked_for()
    {
        using var simulation = new OddballSimulation(new SimulationSettings { Seconds = 900, P300 = 7, Blinks = false });
        using var graph = new TestGraph(TestGraph.Sources + """
            cut: { type: epoch, input: eeg, markers: markers, conditions: { target: 2 } }
            erp: { type: average, input: cut, mode: cumulative, interval: student }
            out: { type: probe, input: erp }
            """).Open(simulation.Streams[0]).Open(simulation.Streams[1], "markers");
        foreach (var (stream, chunk) in Playback.Interleave(simulation, [0, 1]))
            graph.Source(stream == 0 ? "eeg" : "markers").Receive(chunk);

        var (last, pzAt300) = (graph.Probe.Results[^1], (125 * 8) + 6);
        Assert.That(last.Error[pzAt300], Is.LessThan(0.6));
        Assert.That(last.Values[pzAt300], Is.EqualTo(7).Within(3 * last.Error[pzAt300]));
    }

    [Test]
    public async Task Streams_lists_what_is_on_the_network()
    {
        using var network = new TestNetwork();
        network.Publish(TestGraph.Eeg(500, "Cz"));

        var call = await Call.RunAsync(network, CancellationToken.None, "streams", "--json");

        var stream = JsonNode.Parse(call.Out)!.AsArray().Single()!;
        Assert.That(((string)stream["name"]!, (double)stream["nominal_srate"]!), Is.EqualTo(("Amp", 500.0)));
    }

    [Test]
    public async Task While_it_waits_run_says_what_it_wants_and_what_it_sees()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        network.Publish(TestGraph.Eeg(500, "Cz"));
        using var node = Child.Streamavg(
            folder, network, "run", folder.Write("g.yaml", TestGraph.Yaml("eeg: { type: lsl-inlet, stream: Other }")));

        await Wait.Until(() => node.Error.Contains("Waiting for a stream with name 'Other'. Seen: 'Amp'", StringComparison.Ordinal));
        node.Signal("TERM");

        Assert.That(await node.ExitCodeAsync(), Is.Zero);
        Assert.That(node.Out, Does.Contain("no stream with name 'Other' was read"));
    }

    [Test]
    public async Task An_earlier_runs_file_is_not_overwritten_unasked()
    {
        using var folder = new TempFolder();
        var graph = folder.Write("g.yaml", TestGraph.Yaml(MuseTests.Plain));

        var call = await Call.RunAsync("run", graph, "--set", $"table.path={folder.Write("erp.csv", "precious")}");

        Assert.That((call.ExitCode, File.ReadAllText(folder["erp.csv"])), Is.EqualTo((2, "precious")));
        Assert.That(call.Error, Does.Contain("--overwrite"));
    }

    [TestCase("chek", "Did you mean 'check'?")]
    [TestCase("check absent.yaml", "There is no file 'absent.yaml'")]
    [TestCase("simulate --speed 0", "--speed must be a number above 0, not '0'.")]
    [TestCase("boxes avrage", "Did you mean 'average'?")]
    public async Task A_mistake_in_the_call_is_named_and_exits_with_2(string arguments, string message)
    {
        var call = await Call.RunAsync(arguments.Split(' '));

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(call.Error, Does.Contain(message).And.Not.Contain("   at "));
    }
}
