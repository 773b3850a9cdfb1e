namespace StreamAverager.Hosting;

/// <summary>Looking at a run while it lasts.</summary>
public static class Watching
{
    /// <summary>Calls <paramref name="look"/> at intervals until the run has ended.</summary>
    public static async Task WatchAsync(this Task running, TimeSpan interval, Func<Task> look)
    {
        using var timer = new PeriodicTimer(interval);
        while (await Task.WhenAny(running, timer.WaitForNextTickAsync().AsTask()) != running)
            await look();
        await running;
    }
}
