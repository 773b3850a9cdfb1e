namespace StreamAverager.Cli.Commands;

internal sealed class RunCommand : Command
{
    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<string> _input = new("--input") { Description = "Read a recording instead of LSL.", HelpName = "RECORDING" };
    private readonly Option<string[]> _set = CommonOptions.Set();
    private readonly Option<double?> _duration = CommonOptions.Duration("Stop after this many seconds. By default, run until Ctrl-C.");
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace the files of an earlier run." };
    private readonly Option<string> _state =
        new("--state") { Description = "Keep the averages here, and resume from them.", HelpName = "DIR" };
    private readonly Option<bool> _service = new("--service") { Description = "Run as a service, and rename an earlier run's files." };
    private readonly Option<string[]> _plugins = PluginOption.Create();
    private readonly Option<LslBackEnd> _lsl = LslOption.Create();
    private readonly MonitorOptions _monitor;
    private readonly LogOptions _log;
    private readonly Terminal _terminal;

    public RunCommand(Terminal terminal) : base("run", "Run a graph on LSL streams, or on a recording.")
    {
        _terminal = terminal;
        Add(_graph);
        foreach (var option in new Option[] { _input, _set, _duration, _overwrite, _state, _service, _plugins, _lsl })
            Add(option);
        (_monitor, _log) = (new MonitorOptions(this), new LogOptions(this));
        SetAction((call, interrupt) => call.GetValue(_service)
            ? ServiceHost.RunAsync(call.GetRequiredValue(_graph), (ready, stop) => RunAsync(call, ready, stop), interrupt)
            : RunAsync(call, () => Task.CompletedTask, interrupt));
    }

    private async Task<int> RunAsync(ParseResult call, Func<Task> ready, CancellationToken interrupt)
    {
        if (call.GetValue(_state) is not null && call.GetValue(_input) is not null)
            throw new InputException("--state is for live runs. With --input, a second run would count every epoch twice. Leave one out.");

        var graph = new GraphLoader(PluginOption.Catalog(call.GetValue(_plugins)))
            .Load(call.GetRequiredValue(_graph), call.GetValue(_set) ?? []);
        var monitor = _monitor.Read(call);
        await using var log = _log.Create(call, _terminal, MonitorOptions.SinksOf(monitor));
        using var recording = call.GetValue(_input) is { } path ? RecordingOption.Open(path, log, _terminal) : null;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        var context = new RunContext(graph, log)
        {
            Input = call.GetValue(_input),
            Overwrite = call.GetValue(_overwrite),
            IsUnattended = call.GetValue(_service),
        };
        IFeed feed;
        if (recording is not null)
        {
            feed = new RecordingFeed(recording, call.GetValue(_duration));
        }
        else
        {
            Rehearsal.Start();
            var (lsl, config) = LslOption.Open(_terminal, call.GetValue(_lsl));
            log.Information("LSL settings: {Source:l}", config.Path ?? "the defaults, as no lsl_api.cfg was found");
            (context, feed) = (context with { Lsl = lsl }, new LiveFeed(lsl, config));
            stop.CancelAfter(call.GetValue(_duration) is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout.InfiniteTimeSpan);
        }

        using var state = call.GetValue(_state) is { } folder ? new StateDirectory(folder, graph, log) : null;
        using var run = new GraphRun(context, state);
        await using (await MonitorOptions.StartAsync(run, monitor))
        {
            await ready();
            await RunSession.LogStatusAsync(run, run.RunAsync(feed, stop.Token), log);
        }

        // The log is written in the background, and the summary belongs after its last line.
        await log.DisposeAsync();
        return await RunSession.ConcludeAsync(run, _terminal);
    }
}
