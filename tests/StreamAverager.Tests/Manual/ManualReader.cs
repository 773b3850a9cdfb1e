using System.ComponentModel;
using System.Text.RegularExpressions;
using StreamAverager.Monitor;

namespace StreamAverager.Tests;

/// <summary>
/// Types a page's commands in an empty folder, with LSL and the monitor on loopback. It takes over the process's working directory and
/// environment, so no other test may run meanwhile.
/// </summary>
internal sealed partial class ManualReader : IAsyncDisposable
{
    private const string Demo = "dotnet run --project src/StreamAverager.Cli -c Release --";

    private readonly string _home = Environment.CurrentDirectory;
    private readonly string? _token = Environment.GetEnvironmentVariable(MonitorSettings.TokenVariable);
    private readonly Dictionary<string, string> _variables = new() { ["SLURM_ARRAY_TASK_ID"] = "1", ["SLURM_CPUS_PER_TASK"] = "2" };
    private readonly List<(string Line, Call Call)> _ended = [];
    private readonly TestNetwork _network = new();
    private Running? _node, _simulator;

    public ManualReader()
    {
        Environment.CurrentDirectory = Folder.Root;
        Environment.SetEnvironmentVariable(MonitorSettings.TokenVariable, null);
    }

    public StudyFolder Folder { get; } = new();

    /// <summary>Why some steps were left out on this machine, if any were.</summary>
    public string? Lack { get; private set; }

    // The last of the 20 ports that a test's network has to itself.
    private string Monitor => Invariant($"127.0.0.1:{_network.Config.MulticastPort + 19}");

    [GeneratedRegex(@"^(?:[\w.]+=)?(?<file>[\w/-]+\.[a-z]+)$")]
    private static partial Regex FileName { get; }

    /// <summary>How the first command that has this text ended.</summary>
    public Call this[string text] => _ended.First(command => command.Line.Contains(text, StringComparison.Ordinal)).Call;

    public async Task FollowAsync(IEnumerable<ManualStep> steps)
    {
        foreach (var step in steps)
        {
            TestContext.Out.WriteLine(step.Text);
            await (step.IsGraph ? ManualGraph.RunAsync(step.Text, Folder) : TypeAsync(step with { Text = Expand(step.Text) }));
        }

        await StopNodeAsync();
        await StopSimulatorAsync();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var running in new[] { _node, _simulator }.OfType<Running>())
            await running.StopAsync();
        Environment.SetEnvironmentVariable(MonitorSettings.TokenVariable, _token);
        Environment.CurrentDirectory = _home;
        _network.Dispose();
        Folder.Dispose();
    }

    /// <summary>The words with this value for an option, in place of any that they give it.</summary>
    private static string[] With(string[] words, string option, string value) =>
        [.. words.Where((word, i) => word != option && (i == 0 || words[i - 1] != option || word.StartsWith('-'))), option, value];

    private string Expand(string line) =>
        Regex.Replace(line.Replace(Demo, "streamavg"), @"\$(\w+)", variable => _variables[variable.Groups[1].Value]);

    private async Task TypeAsync(ManualStep step)
    {
        switch (step.Words)
        {
            case ["streamavg", "simulate", ..]:
                await StartSimulatorAsync(step.Words[1..]);
                break;
            case ["streamavg", .. var words]:
                await StopNodeAsync();
                await ManualInputs.MakeAsync(words, Folder);
                await RunAsync(words.Contains("--monitor") ? With(words, "--monitor", Monitor) : words);
                break;
            case ["curl", .. var words]:
                await AskMonitorAsync(words);
                break;
            case ["export", MonitorSettings.TokenVariable + "=$(openssl", "rand", "-hex", "16)"]:
                var token = _variables[MonitorSettings.TokenVariable] = Guid.NewGuid().ToString("N");
                Environment.SetEnvironmentVariable(MonitorSettings.TokenVariable, token);
                break;
            default:
                Assert.Fail($"Teach the reader '{step.Text}', or list it with the reason why it cannot be run.");
                break;
        }
    }

    private async Task RunAsync(string[] words)
    {
        if (words is ["run", ..] && !words.Contains("--input"))
        {
            // A node that joined in the middle might get a marker within its first samples, and would rightly warn of it.
            if (_simulator is { Words: var sending } && !sending.Contains("--wait"))
                await StartSimulatorAsync([.. sending, "--wait"]);
            _node = new Running(_network, words, Tables());
            return;
        }

        // These two end by the clock, and a reader has more patience.
        var isTimed = words is ["demo"] or ["init", "--from-streams"];
        var call = await Call.RunAsync(_network, default, isTimed ? With(words, "--duration", "2") : words);
        Conclude(words, call);
        Assert.That(call.Error, Does.Not.Contain("warning"));
    }

    private async Task StartSimulatorAsync(string[] words)
    {
        await StopSimulatorAsync();
        _simulator = new Running(_network, With(words, "--speed", "30"), []);
        await TestNetwork.FindAsync(_network.Lsl, "SimMarkers");
    }

    private async Task StopSimulatorAsync()
    {
        if (_simulator is not null)
            Conclude(_simulator.Words, await _simulator.StopAsync());
        _simulator = null;
    }

    /// <summary>Waits until the live node has saved averages. A page that starts no simulator is given one for its amplifier.</summary>
    private async Task AwaitAveragesAsync(Running node)
    {
        if (_simulator is null)
            await StartSimulatorAsync(["simulate", "--wait"]);
        await Wait.Until(() => node.Ending.IsCompleted || Tables().Except(node.EarlierTables).Any(), "the node to save averages");
        if (node.Ending.IsCompleted)
            Assert.Fail($"The node ended by itself.\n{(await node.Ending).Error}");
    }

    /// <summary>The reader's Ctrl-C. It comes once there are averages, and a simulator that ends by itself has done so.</summary>
    private async Task StopNodeAsync()
    {
        if (_node is null)
            return;
        await AwaitAveragesAsync(_node);
        if (_simulator!.Words.Contains("--until"))
            await _simulator.Ending;
        Conclude(_node.Words, await _node.StopAsync());
        _node = null;
        await StopSimulatorAsync();
    }

    private async Task AskMonitorAsync(string[] words)
    {
        var address = new Regex(@"^(localhost|127\.0\.0\.1):8642(?=/)");
        Assert.That(words.Where(word => word.Contains('/')), Has.Exactly(1).Items.And.All.Match(address.ToString()), "The only address");
        await AwaitAveragesAsync(_node!);
        try
        {
            using var elsewhere = new TempFolder();
            string[] options = ["--disable", "--fail", "--noproxy", "127.0.0.1"];
            using var curl = new Child(elsewhere, _network, "curl", [.. options, .. words.Select(word => address.Replace(word, Monitor))]);

            // On Linux it is started by env, which ends with 127 if there is no such program.
            if (await curl.ExitCodeAsync() is var exitCode && exitCode == 127)
                throw new Win32Exception();
            Assert.That(exitCode, Is.Zero, curl.Error);
            _ended.Add((string.Join(' ', words), new Call(exitCode, curl.Out, curl.Error)));
        }
        catch (Win32Exception)
        {
            Lack = "Install curl to run this page's requests to the monitor.";
        }
    }

    private void Conclude(string[] words, Call call)
    {
        var line = string.Join(' ', words);
        Assert.That(call.ExitCode, Is.Zero, $"{line}\n{call.Error}");
        foreach (var file in words.Select(word => FileName.Match(word).Groups["file"].Value).Where(file => file is not ""))
            Assert.That(new FileInfo(Folder[file]) is { Exists: true, Length: > 0 }, $"{line}\nleft nothing in {file}");
        _ended.Add((line, call));
    }

    /// <summary>The tables of results that hold more than a header.</summary>
    private string[] Tables() => [.. new DirectoryInfo(Folder.Root).EnumerateFiles("*.csv", SearchOption.AllDirectories)
        .Where(file => file is { Exists: true, Length: > 1000, Name: not "trials.csv" }).Select(file => file.FullName)];

    /// <summary>A command that is left running in a terminal of its own.</summary>
    private sealed class Running
    {
        private readonly TaskCompletionSource _interrupt = new();

        public Running(TestNetwork network, string[] words, string[] earlierTables)
        {
            (Words, EarlierTables) = (words, earlierTables);
            Ending = RunAsync(network);
        }

        public string[] Words { get; }

        public string[] EarlierTables { get; }

        public Task<Call> Ending { get; }

        public Task<Call> StopAsync()
        {
            _interrupt.TrySetResult();
            return Ending;
        }

        private async Task<Call> RunAsync(TestNetwork network)
        {
            using var stop = new CancellationTokenSource();
            var call = Call.RunAsync(network, stop.Token, Words);
            await Task.WhenAny(call, _interrupt.Task);
            await stop.CancelAsync();
            return await call;
        }
    }
}
