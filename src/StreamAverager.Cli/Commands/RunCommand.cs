using StreamAverager.Boxes;

namespace StreamAverager.Cli;

internal sealed class RunCommand : Command
{
    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<string[]> _set = CommonOptions.Set();
    private readonly Option<double?> _duration = CommonOptions.Duration("Stop after this many seconds. By default, run until Ctrl-C.");
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace the files of an earlier run." };
    private readonly LogOptions _log;
    private readonly Terminal _terminal;

    public RunCommand(Terminal terminal) : base("run", "Run a graph on LSL streams.")
    {
        _terminal = terminal;
        Add(_graph);
        Add(_set);
        Add(_duration);
        Add(_overwrite);
        _log = new LogOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult call, CancellationToken interrupt)
    {
        var graph = new GraphLoader(BuiltInBoxes.Catalog).Load(call.GetRequiredValue(_graph), call.GetValue(_set) ?? []);
        var (lsl, config) = LslOption.Open(_terminal);
        await using var log = _log.Create(call, _terminal);
        log.Information("LSL settings: {Source:l}", config.Path ?? "the defaults, as no lsl_api.cfg was found");

        using var run = new GraphRun(new RunContext(graph, log) { Lsl = lsl, Overwrite = call.GetValue(_overwrite) });
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        if (call.GetValue(_duration) is { } seconds)
            stop.CancelAfter(TimeSpan.FromSeconds(seconds));
        await RunSession.LogStatusAsync(run, run.RunAsync(new LiveFeed(lsl, config), stop.Token), log);

        // The log is written in the background, and the summary belongs after its last line.
        await log.DisposeAsync();
        return await RunSession.ConcludeAsync(run, _terminal);
    }
}
