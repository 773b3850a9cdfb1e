using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A graph as a viewer sees it, from any thread. Every answer is a copy, so the boxes behind it may change.</summary>
public interface IRunningGraph
{
    /// <summary>The run's log.</summary>
    ILogger Log { get; }

    /// <summary>The way to change its settings; null unless the run is a live session.</summary>
    IRetuner? Retuner => null;

    /// <summary>The streams, accounts and boxes, during or after the run.</summary>
    Task<RunStatus> StatusAsync();

    /// <summary>The results of a box, by default the first that averages. Null while it has no layout.</summary>
    /// <exception cref="InputException">There is no such box.</exception>
    Task<ResultsLook?> LookAsync(string? box = null);

    /// <summary>Saves the averages, and gives their files once they are on disk.</summary>
    Task<IReadOnlyList<string>> SaveAsync();

    /// <summary>Clears every box, and gives the files that hold what was cleared once they are on disk.</summary>
    Task<IReadOnlyList<string>> ResetAsync();
}
