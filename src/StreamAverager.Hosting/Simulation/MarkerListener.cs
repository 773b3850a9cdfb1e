using Serilog;
using StreamAverager.Boxes;

namespace StreamAverager.Hosting;

/// <summary>Plays a simulated block as a stimulus program would that ends it when a node says that the data are good enough.</summary>
public static class MarkerListener
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    /// <summary>Listens for a marker while something plays, and ends the simulation's block when it comes.</summary>
    /// <param name="simulation">The block.</param>
    /// <param name="play">Plays it. It is given a task that completes once a marker could no longer be missed.</param>
    /// <param name="until">The marker's code, and the name of its stream; by default the stream of type Control.</param>
    /// <param name="network">The LSL settings.</param>
    /// <param name="log">Hears what is found and heard.</param>
    public static async Task PlayAsync(
        OddballSimulation simulation, Func<Task, Task> play, (string Code, string? Stream) until, LslConfig network, ILogger log)
    {
        var source = Yaml.Map(
            "control", [("type", "lsl-markers"), ("stream", until.Stream is { } name ? ("name", name) : ("type", "Control"))]);
        var graph = new GraphLoader(BuiltInBoxes.Catalog).Parse("boxes:\n  " + string.Join("\n  ", source), "--control");
        using var run = new GraphRun(new RunContext(graph, log) { Lsl = new ManagedLsl(network) });
        using var enough = new CancellationTokenSource();
        var listening = run.RunLiveAsync(network, enough.Token);
        var (code, subscribed, isHeard) = (new CodePattern([until.Code]), new TaskCompletionSource(), false);
        try
        {
            await play(subscribed.Task).WatchAsync(Poll, async () =>
            {
                var status = await run.StatusAsync();
                if (status.Sources[0].Health.IsConnected)
                    subscribed.TrySetResult();
                if (isHeard || !(isHeard = status.Boxes[0].Codes!.Keys.Any(code.Matches)))
                    return;
                log.Information("Heard '{Code:l}'. Ending the block", until.Code);
                simulation.EndBlock();
            });
            if (!isHeard)
                log.Warning("The block ran its whole length, and '{Code:l}' did not come", until.Code);
        }
        finally
        {
            await enough.CancelAsync();
            await listening;
        }
    }
}
