using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using StreamAverager.Cli;

namespace StreamAverager.Tests;

/// <summary>
/// A folder, an amplifier and a stimulus program. A trial is a second of EEG with a marker, and a pulse on Cz just after.
/// </summary>
internal sealed class Lab : IDisposable
{
    public const int Rate = 200;

    public const string Averaging = TestGraph.Sources + """
        cut: { type: epoch, input: eeg, markers: markers, start: -0.1, end: 0.2, conditions: { a: a } }
        clean: { type: reject, input: cut, peak_to_peak: 500 }
        erp: { type: average, input: clean, mode: cumulative }
        table: { type: csv-writer, input: erp, path: '@erp.csv' }

        """;

    public const string Recording = Averaging + "raw: { type: xdf-writer, inputs: [eeg, markers], path: '@raw.xdf' }\n";

    private IOutlet? _eeg, _markers;
    private int _second, _sentUpTo, _furthest = 90;

    /// <param name="boxes">The graph. An @ stands for the lab's folder, or in a session for nothing.</param>
    /// <param name="isForSessions">Whether it is for sessions.</param>
    public Lab(string boxes = Recording, bool isForSessions = false)
    {
        Graph = Folder.Write(
            "graph.yaml", TestGraph.Yaml(boxes.Replace("@", isForSessions ? "" : Folder.Root + Path.DirectorySeparatorChar)));
        RestartSenders();
    }

    public TempFolder Folder { get; } = new();

    public TestNetwork Network { get; } = new();

    /// <summary>The clock of the nodes within this process.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public string Graph { get; }

    public string this[string name] => Folder[name];

    /// <summary>The count and the height of the pulse in an ERP set.</summary>
    public static (int N, double Pulse) AverageIn(string path) =>
        Csv.Read(path).FindAll(row => row["sensor"] is "Cz").MaxBy(row => row.Number("average")) is { } peak
            ? ((int)peak.Number("n"), Math.Round(peak.Number("average"), 9))
            : (0, 0);

    /// <summary>The height of each pulse in a recording.</summary>
    public static List<double> PulsesIn(string path) =>
        [.. Contents.Of(path).Streams.SelectMany(stream => stream.Values).Where(value => value != 0)];

    public static byte[] BytesOf(string path) => InputBytes.StartOf(path, (int)new FileInfo(path).Length);

    /// <summary>Every file of a folder with its bytes, but the empty ones, which may be locked.</summary>
    public static Dictionary<string, byte[]> FilesIn(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .Where(file => new FileInfo(file) is { Exists: true, Length: > 0 } && Path.GetExtension(file) is not ".partial")
        .ToDictionary(file => Path.GetRelativePath(folder, file), BytesOf);

    public void RestartSenders(bool rewinds = false, params string[] labels)
    {
        _eeg?.Dispose();
        _markers?.Dispose();
        _eeg = Network.Lsl.OpenOutlet(TestGraph.Eeg(Rate, labels is [] ? ["Cz", "Pz", "Oz"] : labels));
        _markers = Network.Lsl.OpenOutlet(TestGraph.TextMarkers);
        // A step back of under two seconds is taken for a late marker, and a marker near the time before a step back for one of that.
        _furthest = Math.Max(_furthest, _sentUpTo);
        _second = rewinds && _sentUpTo > 104 ? 100 : _furthest + 10;
    }

    public void Send(int trials, double pulse, string code = "a")
    {
        var width = _eeg!.Info.ChannelCount;
        for (var trial = 0; trial < trials; trial++, _sentUpTo = ++_second)
        {
            var values = new double[Rate * width];
            values[((Rate / 2) + 10) * width] = pulse;
            _markers!.PushText([code], _second + 0.5);
            _eeg.Push<double>(values, [.. Enumerable.Range(0, Rate).Select(i => _second + ((double)i / Rate))]);
        }
    }

    /// <summary>Runs the command within this process, until it has connected.</summary>
    public Task<LabNode> StartAsync(params string[] options) => new LabNode(this, inProcess: true, options).ConnectAsync();

    /// <summary>The same as a process of its own.</summary>
    public Task<LabNode> LaunchAsync(params string[] options) => new LabNode(this, inProcess: false, options).ConnectAsync();

    /// <summary>A whole run with some trials, stopped cleanly. Gives what it printed.</summary>
    public async Task<string> RecordAsync(int trials, double pulse, params string[] options)
    {
        await using var node = await StartAsync(options);
        await node.SendAsync(trials, pulse);
        Assert.That(await node.StopAsync(), Is.Zero, node.Text);
        return node.Text;
    }

    /// <summary>A run that ends by itself.</summary>
    public Task<Call> RunAsync(params string[] options) => Call.RunAsync(Network, CancellationToken.None, ["run", Graph, .. options]);

    /// <summary>Averages recordings or sessions in a new folder, and gives that.</summary>
    public async Task<string> ReplayAsync(params string[] options)
    {
        var folder = Directory.CreateDirectory(Folder[$"replay-{Guid.NewGuid():N}"]).FullName;
        var call = await RunAsync([.. options, "--set", $"table.path={Path.Combine(folder, "erp.csv")}"]);
        Assert.That(call.ExitCode, Is.Zero, call.Error);
        return folder;
    }

    public void Dispose()
    {
        _eeg?.Dispose();
        _markers?.Dispose();
        Network.Dispose();
        Folder.Dispose();
    }
}

/// <summary><c>streamavg run</c> with its monitor, in a <see cref="Lab"/>.</summary>
internal sealed class LabNode : IAsyncDisposable
{
    private readonly Lab _lab;
    private readonly Child? _child;
    private readonly StringWriter _text = new();
    private readonly TextWriter _screen;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task<int>? _running;
    private int _connections;

    public LabNode(Lab lab, bool inProcess, params string[] options)
    {
        (_lab, _screen) = (lab, TextWriter.Synchronized(_text));
        string[] arguments = ["run", lab.Graph, .. options, "--monitor", "127.0.0.1:0"];
        var terminal = new Terminal(_screen, _screen) { LoadLslConfig = () => lab.Network.Config, Clock = lab.Clock };
        _running = inProcess ? Task.Run(() => App.RunAsync(arguments, terminal, _stop.Token)) : null;
        _child = inProcess ? null : Child.Streamavg(lab.Folder, lab.Network, arguments);
    }

    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false });

    public Child Process => _child!;

    /// <summary>The log and the summary.</summary>
    public string Text
    {
        get
        {
            lock (_screen)
                return _child is null ? _text.ToString() : $"{_child.Error}\n{_child.Out}";
        }
    }

    /// <summary>Waits until it has found the two senders once more.</summary>
    public async Task<LabNode> ConnectAsync()
    {
        _connections += 2;
        await Wait.Until(() => Regex.Count(Text, ": Reading ") >= _connections || _running is { IsCompleted: true }, "the node to connect");
        Assert.That(_running is not { IsCompleted: true }, Text);
        Http.BaseAddress ??= new Uri(Regex.Match(Text, @"The monitor is at (\S+)").Groups[1].Value);
        if (Text.Contains("Resuming the session"))
            await Wait.Until(() => Text.Contains("The session has resumed"));
        await Wait.Until(async () => (await StatusAsync())["sources"]!.AsArray().All(source => (bool)source!["connected"]!));
        return this;
    }

    public async Task<JsonNode> StatusAsync() => (await Http.GetFromJsonAsync<JsonNode>("api/status"))!;

    /// <summary>Sends trials, and waits until the node has all their samples and markers.</summary>
    public async Task SendAsync(int trials, double pulse, string code = "a")
    {
        var before = await SamplesAsync();
        _lab.Send(trials, pulse, code);
        await Wait.Until(async () => await SamplesAsync() == before + (trials * (Lab.Rate + 1)), "the trials to arrive");
    }

    public async Task<long> SamplesAsync() => (await StatusAsync())["sources"]!.AsArray().Sum(source => (long)source!["samples"]!);

    public Task<HttpResponseMessage> PostAsync(string route, string json = "{}") =>
        Http.PostAsync(route, new StringContent(json, Encoding.UTF8, "application/json"));

    public async Task ExpectAsync(string route, string json = "{}")
    {
        using var answer = await PostAsync(route, json);
        Assert.That(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync() + Text);
    }

    public async Task<int> StopAsync()
    {
        _child?.Signal("INT");
        await _stop.CancelAsync();
        return await (_child?.ExitCodeAsync() ?? _running!.WaitAsync(Wait.Patience));
    }

    public async ValueTask DisposeAsync()
    {
        _child?.Dispose();
        if (_running is not null)
            await StopAsync();
        Http.Dispose();
        _stop.Dispose();
        await _text.DisposeAsync();
    }
}
