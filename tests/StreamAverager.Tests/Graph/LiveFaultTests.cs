namespace StreamAverager.Tests;

/// <summary>Senders that come, go and get in each other's way, over real sockets.</summary>
public class LiveFaultTests
{
    internal const string Averaging = TestGraph.Sources + """
        cut: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.1, conditions: { a: 1 } }
        erp: { type: average, input: cut, mode: cumulative, interval: student }
        out: { type: probe, input: erp }
        """;

    private static readonly StreamInfo Amp = TestGraph.Eeg(250, [.. "abcdefgh".Select(c => $"{c}")]) with { SourceId = "amp-1" };

    [Test]
    public async Task Twins_are_listed_and_the_graph_can_choose_by_host()
    {
        using var network = new TestNetwork();
        var (left, right) = (network.Publish(Amp with { Hostname = "left" }), network.Publish(Amp with { Hostname = "right" }));

        await using var undecided = new LiveNode(network, "eeg: { type: lsl-inlet }");
        await Wait.Until(() => undecided.Log.Warnings.Count > 0);
        Assert.That(undecided.Log.Warnings[0], Does.Contain("2 streams").And.Contain("hostname left").And.Contain("hostname right"));
        Assert.That(left.HasConsumers || right.HasConsumers, Is.False);

        await using var decided = new LiveNode(network, "eeg: { type: lsl-inlet, stream: { type: EEG, hostname: right } }");
        await Wait.Until(() => right.HasConsumers);
        Assert.That(left.HasConsumers, Is.False);
    }

    [Test]
    public async Task Without_multicast_it_names_the_causes_and_a_known_peer_connects()
    {
        using var network = new TestNetwork();
        var outlet = network.Publish(Amp);
        var deaf = network.Config with { QueryAddresses = [] };

        await using var waiting = new LiveNode(network, "eeg: { type: lsl-inlet }", context => context with { Lsl = new ManagedLsl(deaf) });
        await Wait.Until(() => waiting.Log.Text.Contains("firewall", StringComparison.Ordinal));
        Assert.That(
            waiting.Log.Text,
            Does.Contain("type 'EEG'").And.Contain("KnownPeers in lsl_api.cfg").And.Contain("No such file was found"));
        Assert.That(outlet.HasConsumers, Is.False);

        var told = new ManagedLsl(deaf with { KnownPeers = ["127.0.0.1"] });
        await using var node = new LiveNode(network, "eeg: { type: lsl-inlet }", context => context with { Lsl = told });
        await Wait.Until(() => outlet.HasConsumers);
    }

    [TestCase(8, 250, 2, 15)]
    [TestCase(16, 250, 1, 20)]
    [TestCase(8, 500, 1, 20)]
    public async Task A_source_that_returns_goes_on_with_its_average_unless_its_layout_changed(
        int channels, double rate, int count, double mean)
    {
        using var network = new TestNetwork();
        await using var node = new LiveNode(network, Averaging);
        await SendTrialAsync(network, Amp, time: 100, level: 10);
        await node.WaitForAsync(Outcome.Arrived, 1);

        await SendTrialAsync(network, Amp with { ChannelCount = channels, Rate = rate }, time: 200, level: 20);
        await node.WaitForAsync(Outcome.Arrived, 2);

        Assert.That(node.Probe.Results[1].Count, Is.EqualTo(count));
        Assert.That(node.Probe.Results[1].Values, Is.All.EqualTo(mean));
        Assert.That(node.Log.Warnings, Has.Some.Contain("Lost 'Amp'"));
        Assert.That(
            node.Log.Warnings,
            Has.Exactly(2 - count).Match(Invariant($"from 8 channels .* 250 Hz to {channels} channels .* {rate} Hz")));
    }

    [Test]
    public async Task A_sender_that_starts_a_new_outlet_is_followed_even_if_the_old_connection_stays_open()
    {
        using var network = new TestNetwork();
        var lsl = new HidingLsl(network.Lsl);
        await using var node = new LiveNode(network, "markers: { type: lsl-markers }", context => context with { Lsl = lsl });
        var old = network.Publish(TestGraph.TextMarkers);
        await Wait.Until(() => old.HasConsumers);

        lsl.HiddenUid = old.Info.Uid;
        var successor = network.Publish(TestGraph.TextMarkers);
        await Wait.Until(() => successor.HasConsumers);

        Assert.That(node.Log.Warnings, Has.One.Contain("Lost 'Stimuli'"));
    }

    [Test]
    public async Task Another_amplifier_is_not_taken_for_the_lost_one()
    {
        using var network = new TestNetwork();
        await using var node = new LiveNode(network, Averaging);
        await SendTrialAsync(network, Amp, time: 100, level: 10);

        var other = network.Publish(Amp with { Name = "Next door", SourceId = "amp-2" });
        await Wait.Until(() => node.Log.Text.Contains("eeg: Waiting for 'Amp' to return on", StringComparison.Ordinal)
            && node.Log.Text.Contains("Next door", StringComparison.Ordinal));

        Assert.That(other.HasConsumers, Is.False);
    }

    [Test]
    public async Task A_file_that_cannot_be_written_is_reported_and_retried_while_averaging_goes_on([Values("latest", "all")] string keep)
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var writer = $"table: {{ type: csv-writer, input: erp, keep: {keep}, path: '{folder["erp.csv"]}' }}";
        await using var node = new LiveNode(network, $"{Averaging}\n{writer}");
        Directory.CreateDirectory(folder["erp.csv"]);

        await SendTrialAsync(network, Amp, time: 100, level: 10);
        await Wait.Until(() => node.Log.Text.Contains("Cannot write", StringComparison.Ordinal));
        await SendTrialAsync(network, Amp, time: 200, level: 20);
        await node.WaitForAsync(Outcome.Arrived, 2);
        Directory.Delete(folder["erp.csv"]);
        await Wait.Until(() => File.Exists(folder["erp.csv"]));
        await node.StopAsync();

        Assert.That(
            Csv.Read(folder["erp.csv"]).Select(row => row["average"]).Distinct(),
            Is.EqualTo(keep == "all" ? ["10", "15"] : new[] { "15" }));
        Assert.That(node.Run.Nodes.Select(box => box.Failure), Is.All.Null);
    }

    /// <summary>Publishes both streams, sends one flat trial to their consumers, and closes them.</summary>
    internal static async Task SendTrialAsync(TestNetwork network, StreamInfo amp, double time, double level)
    {
        using IOutlet markers = network.Lsl.OpenOutlet(TestGraph.TextMarkers), eeg = network.Lsl.OpenOutlet(amp);
        await Wait.Until(() => eeg.HasConsumers && markers.HasConsumers);
        markers.PushText(["1"], time + 0.2);
        eeg.Push<double>(
            [.. Enumerable.Repeat(level, 250 * amp.ChannelCount)],
            [.. Enumerable.Range(0, 250).Select(i => time + (i / amp.Rate))]);
    }

    /// <summary>A network on which one outlet keeps its connections but answers no query.</summary>
    private sealed class HidingLsl(ILsl lsl) : ILsl
    {
        public string? HiddenUid { get; set; }

        public async Task<IReadOnlyList<StreamInfo>> ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation) =>
            [.. (await lsl.ResolveAsync(query, wait, cancellation)).Where(stream => stream.Uid != HiddenUid)];

        public Task<IInlet> OpenInletAsync(StreamInfo stream, CancellationToken cancellation) => lsl.OpenInletAsync(stream, cancellation);

        public IOutlet OpenOutlet(StreamInfo stream) => lsl.OpenOutlet(stream);
    }
}
