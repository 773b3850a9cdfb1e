using System.Net;
using System.Text.Json.Nodes;
using StreamAverager.Monitor;

namespace StreamAverager.Tests;

/// <summary>A live graph with its monitor, fed one trial a second at 10 Hz, in which channel c holds level × (c + 1).</summary>
internal sealed class MonitoredNode : IAsyncDisposable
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
    private MonitorServer _server = null!;
    private IOutlet _eeg = null!, _markers = null!;
    private int _seconds, _trials, _channels;

    private MonitoredNode(string boxes, string folder) => Node = new LiveNode(_network, boxes, context => context with { Folder = folder });

    public int Rate { get; set; } = 10;

    public LiveNode Node { get; }

    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false });

    public Uri Address => _server.Address;

    public static async Task<MonitoredNode> StartAsync(
        string folder, string boxes = Graph, string? token = null, Func<GraphRun, IRunningGraph>? view = null)
    {
        var node = new MonitoredNode(boxes, folder);
        var settings = new MonitorSettings(new(IPAddress.Loopback, 0), token);
        node._server = await MonitorServer.StartAsync(view?.Invoke(node.Node.Run) ?? node.Node.Run, settings);
        node.Http.BaseAddress = node.Address;
        return node;
    }

    public Task ConnectAsync(string name, params string[] labels)
    {
        _channels = labels.Length;
        (_eeg, _markers) = (_network.Publish(TestGraph.Eeg(Rate, labels) with { Name = name }), _network.Publish(TestGraph.TextMarkers));
        return Wait.Until(async () => (await Node.Run.StatusAsync()).Sources.All(source => source.Health.IsConnected));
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

        return Wait.Until(async () => (await Node.Run.StatusAsync()).Accounts[0] is var account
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
        await _server.DisposeAsync();
        await Node.DisposeAsync();
        _network.Dispose();
    }
}
