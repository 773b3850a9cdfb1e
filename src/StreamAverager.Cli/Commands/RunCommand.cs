namespace StreamAverager.Cli.Commands;

internal sealed class RunCommand : Command
{
    private readonly Option<string> _session =
        new("--session") { Description = "Keep one participant's recording, trials and results in this folder.", HelpName = "DIR" };
    private readonly Option<bool> _continue = new("--continue") { Description = "Add to a session that was finished." };
    private readonly Option<string[]> _input =
        new("--input") { Description = "Read a recording or a session instead of LSL. May be repeated.", HelpName = "RECORDING" };
    private readonly Option<double?> _duration = CommonOptions.Duration("Stop after this many seconds. By default, run until Ctrl-C.");
    private readonly Option<bool> _overwrite =
        new("--overwrite") { Description = "Replace the results of an earlier run, and move its recording aside." };
    private readonly Option<string> _state =
        new("--state") { Description = "Keep the averages here, and resume from them.", HelpName = "DIR" };
    private readonly Option<bool> _service = new("--service") { Description = "Run as a service, and rename an earlier run's files." };
    private readonly Option<LslBackEnd> _lsl = LslOption.Create();
    private readonly MonitorOptions _monitor;
    private readonly LogOptions _log;
    private readonly GraphOptions _graph;
    private readonly Terminal _terminal;

    public RunCommand(Terminal terminal) : base("run", "Run a graph on LSL streams, or on a recording.")
    {
        this.AddAll(_session, _continue, _input, _duration, _overwrite, _state, _service, _lsl);
        (_terminal, _graph, _monitor, _log) = (terminal, new GraphOptions(this), new MonitorOptions(this), new LogOptions(this));
        SetAction((call, interrupt) => call.GetValue(_service)
            ? ServiceHost.RunAsync(_graph.PathIn(call), (ready, stop) => RunAsync(call, ready, stop), interrupt)
            : RunAsync(call, () => Task.CompletedTask, interrupt));
    }

    private async Task<int> RunAsync(ParseResult call, Func<Task> ready, CancellationToken interrupt)
    {
        var graph = _graph.Load(call);
        var monitor = _monitor.Read(call);
        var inputs = call.GetValue(_input) ?? [];
        RunStatus status;

        // The log is written in the background, and the summary belongs after its last line.
        await using (var log = _log.Create(call, _terminal))
        {
            var (lsl, network) = inputs is [] ? LslOption.Open(_terminal, call.GetValue(_lsl), forNode: true) : default;
            await using var node = await NodeHost.StartAsync(new NodeOptions(graph)
            {
                Log = log,
                Inputs = inputs,
                Session = call.GetValue(_session),
                Continue = call.GetValue(_continue),
                Lsl = lsl,
                Network = network,
                Duration = call.GetValue(_duration),
                State = call.GetValue(_state),
                Overwrite = call.GetValue(_overwrite),
                IsUnattended = call.GetValue(_service),
                Monitor = monitor,
                Clock = _terminal.Clock,
                ProgressPause = _terminal.ProgressPause,
            });
            _terminal.Watch(() => node.UnfinishedFiles);
            await ready();
            status = await node.RunAsync(interrupt);
        }

        return Conclude(status, _terminal);
    }

    /// <summary>Prints the summary of a run that has ended, and gives its exit code.</summary>
    /// <exception cref="InputException">The graph did not fit its streams.</exception>
    public static int Conclude(RunStatus status, Terminal terminal)
    {
        var failed = status.Boxes.Where(box => box.Failure is not null).ToList();
        var mistakes = failed.Select(box => box.Failure).OfType<InputException>().Select(mistake => mistake.Message).ToList();
        if (mistakes.Count == 0 || status.Accounts.Any(account => account.Count(Outcome.Received) > 0))
            terminal.Out.WriteLine(Terminal.Printable(string.Join('\n', RunSummary.Lines(status))).ReplaceLineEndings());
        if (mistakes.Count > 0)
            throw new InputException(string.Join('\n', mistakes));

        failed.ForEach(box => terminal.Note($"error: box '{box.Name}' failed: {box.Failure!.Message}"));
        foreach (var failure in status.Failures)
            terminal.Note($"error: {failure}");
        return failed.Count + status.Failures.Count > 0 ? App.Failure : App.Success;
    }
}
