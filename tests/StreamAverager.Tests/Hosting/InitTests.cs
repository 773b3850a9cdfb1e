using StreamAverager.Boxes;

namespace StreamAverager.Tests;

public class InitTests
{
    [Test]
    public async Task An_example_is_written_with_its_schema_and_never_over_a_file()
    {
        using var folder = new TempFolder();

        Assert.That((await Call.RunAsync("init")).Out, Does.Contain("p300"));
        Assert.That((await Call.RunAsync("init", "p300", "-o", folder["g.yaml"])).ExitCode, Is.Zero);
        Assert.That((await Call.RunAsync("init", "minimal", "-o", folder["g.yaml"])).Error, Does.Contain("is there already"));
        Assert.That((await Call.RunAsync("check", folder["g.yaml"])).Out, Does.Contain("clean (reject)"));
        Assert.That(folder["graph.schema.json"], Does.Exist);
    }

    [Test]
    public async Task A_graph_from_the_streams_has_their_names_channels_and_codes_as_text()
    {
        using var network = new TestNetwork();
        network.Publish(TestGraph.Eeg(250, "Fz", "a: [b", "Status") with { Name = "it's #1 }" });
        var markers = network.Publish(TestGraph.TextMarkers);

        var init = Call.RunAsync(network, CancellationToken.None, "init", "--from-streams", "--duration", "1", "-o", "-");
        await Wait.Until(() =>
        {
            Array.ForEach(["go: left", "2.0"], code => markers.PushText([code], 1));
            return init.IsCompleted;
        });

        var boxes = new GraphLoader(BuiltInBoxes.Catalog).Parse((await init).Out, "made").Boxes.Select(box => box.Settings).ToList();
        Assert.That(boxes.OfType<LslInletSettings>().Single().Stream.Name, Is.EqualTo("it's #1 }"));
        Assert.That(boxes.OfType<SelectSettings>().Single().Channels, Is.EqualTo(new[] { "Fz", "a: [b" }));
        Assert.That(boxes.OfType<EpochSettings>().Single().Conditions!.Keys, Is.EqualTo(new[] { "2", "go: left" }));
    }

    [TestCase("TRIGGER", "type: trigger")]
    [TestCase("Cz", "type: window")]
    public async Task Without_a_marker_stream_it_uses_a_trigger_channel_or_windows(string label, string box)
    {
        using var network = new TestNetwork();
        network.Publish(TestGraph.Eeg(250, "Fz", label));

        var init = await Call.RunAsync(network, CancellationToken.None, "init", "--from-streams", "--duration", "0.1", "-o", "-");

        Assert.That(init.Out, Does.Contain(box));
        Assert.That(init.Error, Does.Contain("warning: No "));
    }
}
