using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Changes the settings of a running session, and averages all of it anew.</summary>
public interface IRetuner
{
    /// <summary>The graph as it runs now, with the earlier changes.</summary>
    GraphPlan Graph { get; }

    /// <summary>
    /// Replays the session through the changed graph, and switches to it between two epochs. Call it for one change at a time.
    /// Whatever it throws, the old graph goes on.
    /// </summary>
    /// <param name="change">A change of <see cref="Graph"/>.</param>
    /// <param name="progress">Is told the share that has been replayed, from 0 to 1, on any thread.</param>
    /// <returns>The old graph and the new one as they stood at the switch.</returns>
    /// <exception cref="InputException">A setting does not fit the streams.</exception>
    Task<(RunStatus Before, RunStatus After)> ApplyAsync(SettingsChange change, Action<double> progress);
}
