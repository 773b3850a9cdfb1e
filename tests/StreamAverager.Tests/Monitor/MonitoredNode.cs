using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using StreamAverager.Monitor;

namespace StreamAverager.Tests;

/// <summary>A live graph with its monitor, fed one trial a second at 10 Hz, in which channel c holds level × (c + 1).</summary>
internal sealed partial class MonitoredNode : IAsyncDisposable
{
    public const string Graph = """
        eeg:     { type: lsl-inlet, stream: { type: EEG } }
        markers: { type: lsl-markers, stream: { type: Markers } }
        epochs:  { type: epoch, input: eeg, markers: markers, start: 0, end: 0.4 }
        clean:   { type: reject, input: epochs, absolute: 1000 }
        erp:     { type: average, input: clean, mode: cumulative, interval: student }

        """;

    private readonly TestNetwork _network = new();
    private readonly double _origin = LslClock.Now;
    private IRunningGraph _run = null!;
    private Func<Task> _stop = null!;
    private IOutlet _eeg = null!, _markers = null!;
    private int _seconds, _trials, _channels;

    private MonitoredNode() { }

    public int Rate { get; set; } = 10;

    /// <summary>Not there for a session.</summary>
    public LiveNode Node { get; private set; } = null!;

    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false });

    public Uri Address => Http.BaseAddress!;

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+/")]
    private static partial Regex Logged { get; }

    public static async Task<Uri> AddressOfAsync(Child node)
    {
        await Wait.Until(() => Logged.IsMatch(node.Error));
        return new Uri(Logged.Match(node.Error).Value);
    }

    public static async Task<MonitoredNode> StartAsync(
        string folder, string boxes = Graph, string? token = null, Func<GraphRun, IRunningGraph>? view = null)
    {
        var node = new MonitoredNode();
        node.Node = new LiveNode(node._network, boxes, context => context with { Folder = folder });
        var settings = new MonitorSettings(new(IPAddress.Loopback, 0), token);
        var server = await MonitorServer.StartAsync(view?.Invoke(node.Node.Run) ?? node.Node.Run, settings);
        (node._run, node.Http.BaseAddress) = (node.Node.Run, server.Address);
        node._stop = async () =>
        {
            await server.DisposeAsync();
            await node.Node.DisposeAsync();
        };
        return node;
    }

    public static async Task<MonitoredNode> StartSessionAsync(string folder, string boxes = Graph)
    {
        var (node, stop) = (new MonitoredNode(), new CancellationTokenSource());
        var host = await NodeHost.StartAsync(new NodeOptions(TestGraph.Plan(boxes))
        {
            Session = folder,
            Network = node._network.Config,
            Lsl = node._network.Lsl,
            Monitor = new MonitorSettings(new(IPAddress.Loopback, 0)),
        });
        var running = host.RunAsync(stop.Token);
        (node._run, node.Http.BaseAddress) = (host.Graph, host.MonitorAddress);
        node._stop = async () =>
        {
            await stop.CancelAsync();
            await running.WaitAsync(Wait.Patience);
            await host.DisposeAsync();
            stop.Dispose();
        };
        return node;
    }

    public Task ConnectAsync(string name, params string[] labels)
    {
        _channels = labels.Length;
        (_eeg, _markers) = (_network.Publish(TestGraph.Eeg(Rate, labels) with { Name = name }), _network.Publish(TestGraph.TextMarkers));
        return Wait.Until(async () => (await _run.StatusAsync()).Sources.All(source => source.Health.IsConnected));
    }

    /// <summary>Sends a trial at each level, and waits until the graph has dealt with them.</summary>
    public Task SendAsync(string code, params double[] levels)
    {
        foreach (var level in levels)
        {
            _trials++;
            _markers.PushText([code], _origin + _seconds + 0.2);
            SendSecond((_, channel) => level * (channel + 1));
        }

        return Wait.Until(async () => (await _run.StatusAsync()).Accounts[0] is var account
            && account.Count(Outcome.Arrived) + account.Count(Outcome.Rejected) == _trials);
    }

    /// <summary>Sends a second of signal, as a function of the time within it and the channel.</summary>
    public void SendSecond(Func<double, int, double> value)
    {
        var start = _origin + _seconds++;
        _eeg.Push<double>(
            [.. Enumerable.Range(0, Rate * _channels).Select(i => value((double)(i / _channels) / Rate, i % _channels))],
            [.. Enumerable.Range(0, Rate).Select(i => start + ((double)i / Rate))]);
    }

    public async Task<JsonNode> GetAsync(string path) => JsonNode.Parse(await Http.GetStringAsync(path))!;

    /// <summary>The files that a save or a reset names.</summary>
    public async Task<string[]> PostAsync(string path)
    {
        using var response = await Http.PostAsync(path, null);
        var answer = JsonNode.Parse(await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync())!;
        return [.. answer["files"]!.AsArray().GetValues<string>()];
    }

    public async Task<(HttpStatusCode Status, JsonNode Answer)> ChangeAsync(string json)
    {
        using var body = new StringContent(json);
        using var response = await Http.PostAsync("/api/settings", body);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await _stop();
        _network.Dispose();
    }
}
