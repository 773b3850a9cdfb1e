using System.Net;

namespace StreamAverager.Tests;

[Parallelizable(ParallelScope.All)]
public sealed class RetuningTests
{
    private const string Change = """{ "band.lowpass": 30, "cut.end": 0.3, "clean.peak_to_peak": 100 }""";

    private static readonly string[] Same = ["--set", "band.lowpass=30", "--set", "cut.end=0.3", "--set", "clean.peak_to_peak=100"];

    private static readonly string Filtered = Lab.Averaging.Replace("input: eeg", "input: band") + """
        band: { type: filter, input: eeg, lowpass: 60 }
        each: { type: csv-writer, input: clean, path: epochs.csv }
        """;

    [Test]
    public async Task A_change_in_mid_run_gives_what_the_same_settings_give_from_the_start()
    {
        using var lab = new Lab(Filtered, isForSessions: true);
        var session = lab["p01"];
        await using var node = await lab.StartAsync("--session", session);
        await node.SendAsync(3, 10);
        await node.SendAsync(2, 600);
        await node.ExpectAsync("api/reset");
        await node.SendAsync(4, 600);

        var (changing, sent) = (node.ExpectAsync("api/settings", Change), 9);
        for (; !changing.IsCompleted && sent < 100; sent++, await Task.WhenAny(changing, Task.Delay(10)))
            lab.Send(1, 1 + (sent % 7));
        await changing;
        await Wait.Until(async () => await node.SamplesAsync() == sent * (Lab.Rate + 1));
        await node.SendAsync(2, 20);

        Assert.That(await node.StopAsync(), Is.Zero, node.Text);
        Assert.That(Lab.AverageIn(Path.Combine(session, "erp-1.csv")).N, Is.EqualTo(3));
        Assert.That(Lab.AverageIn(Path.Combine(session, "erp.csv")).N, Is.EqualTo(sent - 9 + 2));
        await SessionTests.AssertConsistentAsync(lab, session, [.. Same, "--set", $"each.path={lab["epochs.csv"]}"]);
        Assert.That(File.ReadAllText(Path.Combine(session, "epochs.csv")), Is.EqualTo(File.ReadAllText(lab["epochs.csv"])));
        Assert.That(File.ReadAllText(Path.Combine(session, "graph.yaml")), Does.Contain("lowpass: 30"));
        foreach (var file in new[] { "session.json", "erp.json", "report.html" })
            Assert.That(File.ReadAllText(Path.Combine(session, file)), Does.Contain("cut.end=0.3"), file);
    }

    [Test]
    public async Task A_resume_uses_a_change_whose_replay_was_killed()
    {
        using var lab = new Lab(Filtered, isForSessions: true);
        var (session, record) = (lab["p01"], Path.Combine(lab["p01"], "session.json"));
        await using (var node = await lab.LaunchAsync("--session", session))
        {
            await node.SendAsync(200, 10);
            await node.SendAsync(5, 600);
            await Wait.Until(() => Lab.PulsesIn(Path.Combine(session, "raw.xdf")).Count == 205);
            var changing = node.PostAsync("api/settings", Change);
            await Wait.Until(() => System.Text.Encoding.UTF8.GetString(Lab.BytesOf(record)).Contains("cut.end"));
            node.Process.Kill();
            await ((Task)changing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await lab.RecordAsync(5, 20, "--session", session);

        Assert.That(Lab.AverageIn(Path.Combine(session, "erp.csv")).N, Is.EqualTo(205));
        await SessionTests.AssertConsistentAsync(lab, session, [.. Same, "--set", $"each.path={lab["epochs.csv"]}"]);
        var copy = await Call.RunAsync(
            lab.Network, CancellationToken.None, "run", Path.Combine(session, "graph.yaml"), "--session", session, "--continue",
                "--duration", "0.1");
        Assert.That(copy.Out, Does.Contain("205 averaged"), copy.Error);
    }

    [Test]
    public async Task A_consumer_stays_connected_and_gets_no_old_result_and_a_failed_change_changes_nothing()
    {
        using var lab = new Lab(Lab.Averaging + "out: { type: lsl-outlet, input: erp, name: ERP, layout: flat }", isForSessions: true);
        await using var node = await lab.StartAsync("--session", lab["p01"]);
        await node.SendAsync(3, 10);
        await node.SendAsync(2, 200);
        var consumer = await lab.Network.SubscribeAsync("ERP");

        using var refused = await node.PostAsync("api/settings", """{ "clean.channels": ["Fz"] }""");
        Assert.That(refused.StatusCode, Is.EqualTo(HttpStatusCode.BadRequest));
        Assert.That(await refused.Content.ReadAsStringAsync(), Does.Contain("no channel"));
        Assert.That(await NextCountAsync(), Is.EqualTo(6));
        await node.ExpectAsync("api/settings", """{ "clean.peak_to_peak": 100 }""");

        Assert.That(await NextCountAsync(), Is.EqualTo(5));
        Assert.That(await node.StopAsync(), Is.Zero, node.Text);
        Assert.That(File.ReadAllText(Path.Combine(lab["p01"], "session.json")), Does.Not.Contain("Fz"));
        Assert.That(Directory.GetDirectories(Path.Combine(lab["p01"], "state"), "next-*"), Is.Empty);

        async Task<double> NextCountAsync()
        {
            await node.SendAsync(1, 10);
            return (await TestNetwork.PullAsync(consumer, 1)).Values[0];
        }
    }
}
