using Serilog;

namespace StreamAverager.Cli;

/// <summary>What <c>run</c> and <c>demo</c> do around a running graph.</summary>
internal static class RunSession
{
    /// <summary>Calls <paramref name="look"/> at intervals until the run has ended.</summary>
    public static async Task WatchAsync(Task running, TimeSpan interval, Func<Task> look)
    {
        using var timer = new PeriodicTimer(interval);
        while (await Task.WhenAny(running, timer.WaitForNextTickAsync().AsTask()) != running)
            await look();
        await running;
    }

    /// <summary>Logs the accounts every few seconds, when they have changed, until the run has ended.</summary>
    public static Task LogStatusAsync(GraphRun run, Task running, ILogger log)
    {
        List<string> said = [];
        return WatchAsync(running, TimeSpan.FromSeconds(5), async () =>
        {
            var lines = RunSummary.StatusLines(await run.StatusAsync()).ToList();
            foreach (var line in lines.Except(said))
                log.Information("{Status:l}", line);
            said = lines;
        });
    }

    /// <summary>Prints the summary of a run that has ended, and gives its exit code.</summary>
    /// <exception cref="InputException">The graph did not fit its streams.</exception>
    public static async Task<int> ConcludeAsync(GraphRun run, Terminal terminal)
    {
        var mistakes = run.Failures.Where(failure => failure.Error is InputException).Select(failure => failure.Error.Message).ToList();
        var status = await run.StatusAsync();
        if (mistakes.Count == 0 || status.Accounts.Any(account => account.Count(Outcome.Received) > 0))
            RunSummary.Write(status, terminal.Out);
        if (mistakes.Count > 0)
            throw new InputException(string.Join('\n', mistakes));

        foreach (var (box, error) in run.Failures)
            terminal.Error.WriteLine(Terminal.Printable($"error: box '{box}' failed: {error.Message}"));
        return run.Failures.Any() ? App.Failure : App.Success;
    }
}
