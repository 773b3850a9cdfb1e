using Serilog.Events;
using StreamAverager.Boxes;
using StreamAverager.Monitor;

namespace StreamAverager.Cli.Commands;

internal sealed class DemoCommand : Command
{
    private const string Example = "p300", FailingElectrode = "P3";
    private const double Speed = 5;

    private readonly Option<double?> _duration = CommonOptions.Duration("How many seconds to run for.", 20);
    private readonly Terminal _terminal;

    public DemoCommand(Terminal terminal) : base("demo", "Average a simulated P300 experiment, over LSL within this machine.")
    {
        _terminal = terminal;
        Add(_duration);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult call, CancellationToken interrupt)
    {
        var path = ErpSetFile.FreeNameAfter(Path.Combine("results", "demo.csv"));
        var graph = new GraphLoader(BuiltInBoxes.Catalog)
            .Parse(Examples.Read(Example), Example, $"table.path={path}", "blinks.calibration=20");

        // A session of its own keeps the demo apart from real streams and from another demo.
        var config = LslConfig.Loopback with { SessionId = $"demo-{Guid.NewGuid():N}" };
        var seconds = call.Number(_duration) * Speed;
        var settings = new SimulationSettings { Seconds = seconds, Channels = 16, Failure = (FailingElectrode, seconds / 2) };
        await using var log = LogOptions.Plain(_terminal, LogEventLevel.Error);
        using var simulation = new OddballSimulation(settings);
        using var player = new Player(new ManagedLsl(config), simulation, log);
        await using var node = await NodeHost.StartAsync(
            new NodeOptions(graph) { Log = log, Network = config, Monitor = new(MonitorAddress.Default) { MayMove = true } });
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);

        _terminal.Out.WriteLine(Invariant(
            $"A simulated oddball experiment at {Speed} times real speed. Targets evoke a P300 of {settings.P300} µV at Pz."));
        _terminal.Out.WriteLine($"The first 20 s are held back to find the blinks in. Halfway, {FailingElectrode} dies and is rebuilt.");
        _terminal.Out.WriteLine($"Watch it at {node.MonitorAddress}");
        _terminal.Out.Flush();
        var running = node.RunAsync(stop.Token);
        var playing = player.PlayAsync(Speed, wait: true, stop.Token);
        var ending = Task.WhenAny(running, playing).ContinueWith(_ => stop.Cancel(), TaskScheduler.Default);
        await new DemoView(node.Graph, _terminal).ShowAsync(running);
        await ending;
        await playing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var exitCode = RunCommand.Conclude(await running, _terminal);
        if (File.Exists(path))
            _terminal.Out.WriteLine($"The ERP set is {Path.GetFullPath(path)}, with its JSON beside it.");
        return exitCode;
    }
}
