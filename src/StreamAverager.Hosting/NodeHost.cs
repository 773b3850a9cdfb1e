using Serilog;
using Serilog.Core;
using StreamAverager.Monitor;

namespace StreamAverager.Hosting;

/// <summary>One node: a graph, its input and its monitor. Nodes in one process share nothing.</summary>
public sealed class NodeHost : IAsyncDisposable
{
    private readonly NodeOptions _options;
    private readonly Logger _log;
    private readonly SessionLog? _sessionLog;
    private Replay? _replay;
    private LslConfig _network = null!;
    private IGraphRunner _run = null!;
    private MonitorServer? _monitor;

    private NodeHost(NodeOptions options)
    {
        var log = new LoggerConfiguration().Filter.With(new RepeatFilter(TimeProvider.System)).WriteTo.Logger(options.Log);
        if (options.Session is not null)
            log.WriteTo.Sink(_sessionLog = new SessionLog());
        (_options, _log) = (options, (options.Monitor is { } monitor ? log.WriteTo.Sink(monitor.Warnings) : log).CreateLogger());
    }

    /// <summary>The status and the results, for any thread, once <see cref="RunAsync"/> has been called.</summary>
    public IRunningGraph Graph => _run;

    /// <summary>Where the monitor is, if there is one.</summary>
    public Uri? MonitorAddress => _monitor?.Address;

    /// <inheritdoc cref="IGraphRunner.UnfinishedFiles"/>
    public IEnumerable<string> UnfinishedFiles => _run.UnfinishedFiles;

    /// <summary>Opens the input, claims the outputs and starts the monitor.</summary>
    /// <exception cref="InputException">One of those cannot be done.</exception>
    public static async Task<NodeHost> StartAsync(NodeOptions options)
    {
        var node = new NodeHost(options);
        try
        {
            node.Open();
            if (options.Monitor is { } monitor)
            {
                node._monitor = await MonitorServer.StartAsync(node._run, monitor);
                node._log.Information("The monitor is at {Address:l}", node._monitor.Address.ToString());
            }

            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    /// <summary>Runs until the input or the duration ends, or until it is stopped. Finishes every file.</summary>
    /// <returns>What became of every stream, marker and box.</returns>
    public async Task<RunStatus> RunAsync(CancellationToken stop = default)
    {
        using var end = CancellationTokenSource.CreateLinkedTokenSource(stop);
        if (_replay is null && _options.Duration is { } seconds)
            end.CancelAfter(TimeSpan.FromSeconds(seconds));

        List<string> said = [];
        var running = _replay is null ? _run.RunLiveAsync(_network, end.Token) : _run.ReplayAsync(_options.Duration, end.Token);
        await running.WatchAsync(TimeSpan.FromSeconds(5), async () =>
        {
            var lines = RunSummary.StatusLines(await _run.StatusAsync()).ToList();
            foreach (var line in lines.Except(said))
                _log.Information("{Status:l}", line);
            said = lines;
        });

        var status = await _run.StatusAsync();
        if (_run is Session session)
        {
            _sessionLog!.Write(string.Join('\n', RunSummary.Lines(status).Concat(status.Failures)));
            SessionReport.Write(session, status, _options.Monitor?.Locs);
        }

        return status;
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        if (_monitor is not null)
            await _monitor.DisposeAsync();
        _run?.Dispose();
        _replay?.Dispose();
        await _log.DisposeAsync();
        _sessionLog?.Dispose();
    }

    private void Open()
    {
        CheckOptions();
        var context = new RunContext(_options.Graph, _log)
        {
            Clock = _options.Clock,
            Folder = _options.Session ?? _options.Folder,
            Overwrite = _options.Overwrite,
            IsUnattended = _options.IsUnattended,
        };
        if (_options.Inputs is [])
        {
            Rehearsal.Start();
            _network = _options.Network ?? LslConfig.Load();
            _log.Information("LSL settings: {Source:l}", _network.Path ?? "the defaults, as no lsl_api.cfg was found");
            foreach (var warning in _network.Warnings)
                _log.Warn(warning);
            context = context with { Lsl = _options.Lsl ?? new ManagedLsl(_network) };
        }
        else
        {
            _replay = Replay.Open(_options.Inputs, path => Recordings.Open(path, _log, _options.ProgressPause), _log);
            context = context with { Replay = _replay };
        }

        _run = _sessionLog is null ? new GraphRun(context, _options.State) : new Session(context, _sessionLog, _options.Continue);
    }

    private void CheckOptions()
    {
        var mistake = _options switch
        {
            { State: not null, Inputs: not [] } =>
                "--state is for live runs. With --input, a second run would count every epoch twice. Leave one out.",
            { State: not null, Session: not null } => "A session keeps its own state. Leave --state out.",
            { Session: null, Continue: true } => "--continue goes on with a session. Name its folder with --session.",
            { Session: { } folder } when string.IsNullOrWhiteSpace(folder) => "--session needs the name of a folder, such as sub-01.",
            _ => null,
        };
        if (mistake is not null)
            throw new InputException(mistake);
    }
}
