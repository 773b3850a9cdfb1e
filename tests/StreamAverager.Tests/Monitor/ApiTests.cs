using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using StreamAverager.Monitor;

namespace StreamAverager.Tests;

public sealed class ApiTests
{
    [Test]
    public async Task Before_any_stream_the_node_is_healthy_and_says_what_it_looks_for()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);

        Assert.That(await node.Http.GetStringAsync("/healthz"), Is.EqualTo("ok\n"));
        Assert.That((string?)(await node.GetAsync("/api/status"))["sources"]![0]!["wanted"], Is.EqualTo("type 'EEG'"));
        Assert.That((await node.Http.GetAsync("/api/averages")).StatusCode, Is.EqualTo(HttpStatusCode.Conflict));
        Assert.That(await node.PostAsync("/api/reset"), Is.Empty);
    }

    [Test]
    public async Task Averages_come_by_channel_and_an_interval_of_one_epoch_is_null()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);
        await node.ConnectAsync("Amp", "Cz", "Pz");
        await node.SendAsync("a", 1, 3);
        await node.GetAsync("/api/averages");
        await node.SendAsync("b", 7);

        var conditions = (await node.GetAsync("/api/averages?box=erp&channel=pz"))["conditions"]!;

        Assert.That(conditions[0]!["mean"]!.ToJsonString(), Is.EqualTo("[[4,4,4,4,4]]"));
        Assert.That((double)conditions[0]!["ci_up"]![0]![0]!, Is.EqualTo(4 + (2 * 12.7062047)).Within(1e-6));
        Assert.That(conditions[1]!["ci_up"]!.ToJsonString(), Is.EqualTo("[[null,null,null,null,null]]"));
        foreach (var (query, hint) in new[] { ("box=erq", "erp"), ("channel=Oz", "Cz"), ("encoding=hex", "base64") })
        {
            using var refusal = await node.Http.GetAsync($"/api/averages?{query}");
            Assert.That(refusal.StatusCode, Is.EqualTo(HttpStatusCode.BadRequest));
            Assert.That(await refusal.Content.ReadAsStringAsync(), Does.Contain(hint));
        }
    }

    [Test]
    public async Task The_signal_and_the_trials_come_with_their_fates_and_trials_count_from_a_reset()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);
        Assert.That((await node.GetAsync("/api/channels"))["channels"]!.AsArray(), Is.Empty);
        Assert.That((await node.GetAsync("/api/trials"))["trials"]!.AsArray(), Is.Empty);
        Assert.That((await node.Http.GetAsync("/api/signal")).StatusCode, Is.EqualTo(HttpStatusCode.Conflict));
        await node.ConnectAsync("Amp", "Cz", "Pz");
        await node.SendAsync("a", 1, 2);
        await node.PostAsync("/api/reset");
        await node.SendAsync("a", 3, 600);

        var (signal, trials) = (await node.GetAsync("/api/signal?seconds=10"), await node.GetAsync("/api/trials?channel=cz"));

        Assert.That(signal["max"]![1]!.AsArray().GetValues<double>().Distinct(), Is.EqualTo([2, 4, 6, 1200]));
        Assert.That(signal["markers"]!.AsArray().Select(marker => (string?)marker!["channel"]), Is.EqualTo([null, null, null, "Pz"]));
        Assert.That(trials["trials"]!.AsArray().Select(trial => $"{trial!["number"]} {trial["fate"]} {trial["values"]![0]}"),
            Is.EqualTo(["1 averaged 3", "2 rejected 600"]));
        Assert.That(((int)trials["limits"]![0]!["trials"]!, (int)trials["limits"]![0]!["kept"]!), Is.EqualTo((2, 1)));
        foreach (var (query, hint) in new[]
        {
            ("signal?seconds=NaN", "0.1 to 60"), ("signal?columns=0", "columns"), ("signal?box=erp", "eeg"), ("trials?channel=Oz", "Cz"),
        })
        {
            using var refusal = await node.Http.GetAsync($"/api/{query}");
            Assert.That(refusal.StatusCode, Is.EqualTo(HttpStatusCode.BadRequest));
            Assert.That(await refusal.Content.ReadAsStringAsync(), Does.Contain(hint));
        }
    }

    [TestCase("", "results/erp-1.csv", "results/erp-2.csv")]
    [TestCase("latest", "set.csv", "set-1.csv")]
    [TestCase("all", "set.csv", "results/erp-1.csv")]
    public async Task A_save_and_a_reset_name_files_that_hold_the_averages(string keep, string saved, string cleared)
    {
        using var folder = new TempFolder();
        var writer = keep is "" ? "" : $"table: {{ type: csv-writer, input: erp, keep: {keep}, path: '{folder["set.csv"]}' }}";
        await using var node = await MonitoredNode.StartAsync(folder.Root, MonitoredNode.Graph + writer);
        await node.ConnectAsync("Amp", "Cz");
        await node.SendAsync("a", 1, 3);

        Assert.That(await node.PostAsync("/api/save"), Is.EqualTo(new[] { folder[saved] }));
        Assert.That(ErpSetFile.Read(folder[saved]).Conditions[0].Mean, Is.All.EqualTo(2));
        await node.SendAsync("a", 8);
        Assert.That(await node.PostAsync("/api/reset"), Is.EqualTo(new[] { folder[cleared] }));
        Assert.That(ErpSetFile.Read(folder[cleared]).Conditions[0].Mean, Is.All.EqualTo(4));
        if (keep is "latest")
            Assert.That(ErpSetFile.Read(folder[cleared]).Conditions[0].Quality, Has.Some.Property("Name").EqualTo("asme"));

        await node.SendAsync("a", 50);
        Assert.That((await node.GetAsync("/api/averages"))["conditions"]![0]!["mean"]![0].Deserialize<double[]>(), Is.All.EqualTo(50));
        Assert.That((int)(await node.GetAsync("/api/status"))["accounts"]![0]!["received"]!, Is.EqualTo(1));
        Assert.That(
            await node.Http.GetStringAsync("/metrics"), Does.Contain("streamavg_epochs_accepted_total{box=\"erp\",condition=\"a\"} 4\n"));
    }

    [Test]
    public async Task A_reset_also_saves_a_block_that_the_writer_has_not_had_yet()
    {
        using var folder = new TempFolder();
        var graph = MonitoredNode.Graph.Replace("mode: cumulative", "mode: block, count: 2", StringComparison.Ordinal)
            + $"table: {{ type: csv-writer, input: erp, path: '{folder["set.csv"]}' }}";
        await using var node = await MonitoredNode.StartAsync(folder.Root, graph);
        await node.ConnectAsync("Amp", "Cz");
        await node.SendAsync("a", 1, 3, 7);

        var files = await node.PostAsync("/api/reset");

        Assert.That(files.Select(file => ErpSetFile.Read(file).Conditions[0].Mean[0]), Is.EqualTo(new[] { 2, 7 }));
    }

    [Test]
    public async Task A_reset_that_cannot_write_in_its_folder_saves_elsewhere()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Write("results", "A file stands where the folder should be."));
        await node.ConnectAsync("Amp", "Cz");
        await node.SendAsync("a", 5);

        var file = (await node.PostAsync("/api/reset")).Single();

        Assert.That(ErpSetFile.Read(file).Conditions[0].Mean, Is.All.EqualTo(5));
        Directory.Delete(Path.GetDirectoryName(file)!, recursive: true);
    }

    [Test]
    public void A_marker_that_waits_during_a_reset_is_counted_after_it()
    {
        var before = new Account(
            "epochs", "erp", [new(Outcome.Received, "", "", 3), new(Outcome.Arrived, "a", "", 2), new(Outcome.Waiting, "a", "", 1)]);
        var after = before with { Entries = [new(Outcome.Received, "", "", 3), new(Outcome.Arrived, "a", "", 3)] };

        var since = new ResetRecord(1, [before]).CountedSince(after);

        Assert.That(
            new[] { Outcome.Received, Outcome.Waiting, Outcome.Arrived }.Select(outcome => since.Count(outcome)),
            Is.EqualTo(new[] { 1, 0, 1 }));
    }

    [Test]
    public async Task Metrics_escape_what_a_marker_says()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);
        await node.ConnectAsync("Amp", "Cz");
        await node.SendAsync("a\"} 9\nup\\", 1);

        Assert.That(await node.Http.GetStringAsync("/metrics"), Does.Contain("""condition="a\"} 9\nup\\"} 1"""));
    }

    [Test]
    public async Task A_client_that_stops_reading_holds_up_neither_the_graph_nor_another_client()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);
        await node.ConnectAsync("Amp", [.. Enumerable.Range(1, 500).Select(i => Invariant($"E{i}"))]);
        await node.SendAsync("a", 0.1, 0.7);
        using var stalled = new TcpClient { ReceiveBufferSize = 1024 };
        await stalled.ConnectAsync(IPAddress.Loopback, node.Address.Port);
        for (var i = 0; i < 100; i++)
            await stalled.GetStream().WriteAsync("GET /api/averages HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray());
        await Wait.Until(() => stalled.Available > 0);

        await node.SendAsync("a", 1);

        Assert.That((int)(await node.GetAsync("/api/averages"))["conditions"]![0]!["n"]!, Is.EqualTo(3));
    }

    [Test]
    public async Task A_taken_port_is_a_mistake_unless_the_monitor_may_move()
    {
        using var folder = new TempFolder();
        await using var first = await MonitoredNode.StartAsync(folder.Root);
        var taken = new IPEndPoint(IPAddress.Loopback, first.Address.Port);

        await using var moved = await MonitorServer.StartAsync(first.Node.Run, new MonitorSettings(taken) { MayMove = true });

        Assert.That(moved.Address.Port, Is.Not.EqualTo(taken.Port));
        await Assert.ThatAsync(
            () => MonitorServer.StartAsync(first.Node.Run, new MonitorSettings(taken)),
            Throws.TypeOf<InputException>().With.Message.Contains("--monitor 0"));
    }

    [Test, Platform("Linux")]
    public async Task Without_the_option_the_web_stack_is_not_loaded()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        using var node = Child.Streamavg(folder, network, "run", folder.Write("graph.yaml", TestGraph.Yaml(MonitoredNode.Graph)));
        var eeg = network.Publish(TestGraph.Eeg(10, "Cz"));
        await Wait.Until(() => node.Error.Contains(eeg.Info.Name, StringComparison.Ordinal));

        Assert.That(
            await File.ReadAllTextAsync(Invariant($"/proc/{node.Id}/maps")),
            Does.Contain("StreamAverager.Graph").And.Not.Contain("AspNetCore"));
    }
}
