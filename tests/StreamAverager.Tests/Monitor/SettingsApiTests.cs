using System.Net;

namespace StreamAverager.Tests;

/// <summary>The routes of retuning, before a retuner that does only what the test tells it.</summary>
public sealed class SettingsApiTests
{
    private const string Change = """{"clean.absolute": 150, "clean.exclude": ["Cz", "a, b"], "epochs.end": "0.3"}""";

    [Test]
    public async Task Without_a_session_the_answer_says_that_one_is_needed()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);

        var (status, answer) = await node.ChangeAsync(Change);

        Assert.That((status, (await node.Http.GetAsync("/api/settings")).StatusCode), Is.EqualTo((HttpStatusCode.Conflict, status)));
        Assert.That((string?)answer["error"], Does.Contain("--session"));
    }

    [Test]
    public async Task The_settings_come_with_their_values_and_schema_but_without_streams_or_links()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root, view: run => new Scripted(run));

        var settings = (await node.GetAsync("/api/settings"))["settings"]!.AsArray().ToDictionary(each => (string)each!["key"]!);

        Assert.That((double)settings["clean.absolute"]!["value"]!, Is.EqualTo(1000));
        Assert.That((double)settings["clean.absolute"]!["schema"]!["exclusiveMinimum"]!, Is.Zero);
        Assert.That((string?)settings["erp.mode"]!["value"], Is.EqualTo("cumulative"));
        Assert.That(settings.Keys.Intersect(["eeg.stream", "clean.input", "epochs.markers", "clean.type"]), Is.Empty);
    }

    [Test]
    public async Task A_change_shows_its_progress_and_keeps_out_a_second_and_a_failure_frees_the_way()
    {
        using var folder = new TempFolder();
        Scripted retuner = null!;
        await using var node = await MonitoredNode.StartAsync(folder.Root, view: run => retuner = new Scripted(run));
        await node.ConnectAsync("Amp", "Cz");
        await node.SendAsync("a", 1, 2);

        var first = node.ChangeAsync(Change);
        await Wait.Until(async () => (double?)(await node.GetAsync("/api/status"))["retuning"]!["progress"] == 0.5);
        Assert.That((await node.ChangeAsync(Change)).Status, Is.EqualTo(HttpStatusCode.Conflict));
        retuner.Replay.SetException(new InputException("There is no channel 'a, b'."));
        Assert.That((await first).Status, Is.EqualTo(HttpStatusCode.BadRequest));

        retuner.Replay = new();
        var second = node.ChangeAsync(Change);
        await Wait.Until(() => retuner.Changes.Count == 2);
        await node.SendAsync("a", 3);
        retuner.Replay.SetResult();

        Assert.That(
            (await second).Answer["trials"]!.ToJsonString(), Is.EqualTo("""[{"box":"erp","condition":"a","before":2,"after":3}]"""));
        Assert.That(retuner.Changes[1].Graph.TextAsRun, Does.Contain("""absolute: 150, exclude: [Cz, "a, b"]""").And.Contain("end: 0.3"));
        Assert.That((int)(await node.GetAsync("/api/status"))["retuning"]!["changes"]!, Is.EqualTo(1));
    }

    [Test]
    public async Task A_bad_request_gets_its_cause_and_reaches_no_retuner()
    {
        using var folder = new TempFolder();
        Scripted retuner = null!;
        await using var node = await MonitoredNode.StartAsync(folder.Root, view: run => retuner = new Scripted(run));
        (string Body, string Cause)[] cases =
        [
            ("", "JSON object"), ("[1]", "JSON object"), ("clean.absolute=5", "JSON object"), ("{}", "no setting"),
            ("""{"clean.flat": 1, "clean.flat": 2}""", "each key once"), ("""{"clean.exclude": "\ud800"}""", "JSON object"),
            ("""{"clean.absolute": 5, "eeg.stream": "Other"}""", "names a stream"), ("""{"clean.absolute": 1e999}""", "a number"),
            ("""{"clean.absolute": {"a": 1}}""", "a number"), ("""{"plugin": "a.dll"}""", "box.setting"), (new(' ', 70_000), "bytes"),
        ];

        foreach (var (body, cause) in cases)
        {
            var (status, answer) = await node.ChangeAsync(body);
            Assert.That((int)status, Is.InRange(400, 499));
            Assert.That((string?)answer["error"], Does.Contain(cause));
        }

        foreach (var (header, value) in new[] { ("Host", "elsewhere.invalid"), ("Origin", "http://elsewhere.invalid") })
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "/api/settings") { Content = new StringContent(Change) };
            request.Headers.Add(header, value);
            Assert.That((await node.Http.SendAsync(request)).StatusCode, Is.EqualTo(HttpStatusCode.Forbidden));
        }

        Assert.That(retuner.Changes, Is.Empty);
    }

    private sealed class Scripted(GraphRun run) : IRunningGraph, IRetuner
    {
        public TaskCompletionSource Replay { get; set; } = new();

        public List<SettingsChange> Changes { get; } = [];

        public Serilog.ILogger Log => run.Log;

        public IRetuner Retuner => this;

        public GraphPlan Graph => run.Context.Graph;

        public async Task<(RunStatus Before, RunStatus After)> ApplyAsync(SettingsChange change, Action<double> progress)
        {
            var before = await run.StatusAsync();
            Changes.Add(change);
            progress(0.5);
            await Replay.Task;
            return (before, await run.StatusAsync());
        }

        public Task<RunStatus> StatusAsync() => run.StatusAsync();

        public Task<ResultsLook?> LookAsync(string? box = null) => run.LookAsync(box);

        public Task<SignalLook?> SignalAsync(string? box, double seconds, int columns) => run.SignalAsync(box, seconds, columns);

        public Task<TrialsLook> TrialsAsync(string? box, string? channel) => run.TrialsAsync(box, channel);

        public Task<IReadOnlyList<string>> SaveAsync() => run.SaveAsync();

        public Task<IReadOnlyList<string>> ResetAsync() => run.ResetAsync();
    }
}
