namespace StreamAverager.Tests;

/// <summary>A graph running live in this process.</summary>
internal sealed class LiveNode : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private readonly StateDirectory? _state;

    public LiveNode(TestNetwork network, string boxes, Func<RunContext, RunContext>? change = null, string? stateFolder = null)
    {
        var context = new RunContext(TestGraph.Plan(boxes), Log.Logger) { Lsl = network.Lsl };
        context = change?.Invoke(context) ?? context;
        _state = stateFolder is null ? null : network.Keep(new StateDirectory(stateFolder, context.Graph, context.Log));
        Run = new GraphRun(context, _state);
        _running = Run.RunAsync(new LiveFeed(context.Lsl!, network.Config), _stop.Token);
    }

    public TestLog Log { get; } = new();

    public GraphRun Run { get; }

    public Probe Probe => Run.Pipelines.SelectMany(pipeline => pipeline.Nodes).Select(node => node.Box).OfType<Probe>().Single();

    public async Task<Account> AccountAsync() => (await Run.StatusAsync()).Accounts.Single();

    public Task WaitForAsync(Outcome outcome, long count) =>
        Wait.Until(async () => (await AccountAsync()).Count(outcome) >= count, Invariant($"{count} {outcome}"));

    public async Task StopAsync()
    {
        await _stop.CancelAsync();
        await _running.WaitAsync(Wait.Patience);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Run.Dispose();
        _state?.Dispose();
        _stop.Dispose();
    }
}
