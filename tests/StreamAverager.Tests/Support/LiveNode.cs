namespace StreamAverager.Tests;

/// <summary>A graph running live in this process.</summary>
internal sealed class LiveNode : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;

    public LiveNode(TestNetwork network, string boxes, Func<RunContext, RunContext>? change = null, string? stateFolder = null)
    {
        var context = new RunContext(TestGraph.Plan(boxes), Log.Logger) { Lsl = network.Lsl };
        context = change?.Invoke(context) ?? context;
        Run = new GraphRun(context, stateFolder);
        _running = Run.RunLiveAsync(network.Config, _stop.Token);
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
        _stop.Dispose();
    }
}
