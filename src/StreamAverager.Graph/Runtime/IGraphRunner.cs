using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>A graph as its host sees it: a plain run, or a session.</summary>
public interface IGraphRunner : IRunningGraph, IDisposable
{
    /// <summary>The files that have not been finished yet. Any thread may ask, even while a pipeline is stuck.</summary>
    IEnumerable<string> UnfinishedFiles { get; }

    /// <summary>
    /// Runs on the context's network until <paramref name="cancellation"/> is cancelled or the graph proves wrong. Finishes every file.
    /// </summary>
    Task RunLiveAsync(LslConfig config, CancellationToken cancellation);

    /// <summary>Runs on the context's recordings, or on their first <paramref name="seconds"/>. Finishes every file.</summary>
    Task ReplayAsync(double? seconds, CancellationToken cancellation);
}
