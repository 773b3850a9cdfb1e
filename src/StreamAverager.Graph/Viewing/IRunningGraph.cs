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

    /// <summary>The last seconds of a signal, which is kept from the first call until calls cease. Null while it has no layout.</summary>
    /// <param name="box">By default the first that gives a signal.</param>
    /// <param name="seconds">Up to <see cref="SignalLook.MostSeconds"/>.</param>
    /// <param name="columns">About how many pairs of least and greatest value to thin it to.</param>
    /// <exception cref="InputException">There is no such box.</exception>
    Task<SignalLook?> SignalAsync(string? box, double seconds, int columns);

    /// <summary>The newest trials. Their samples are kept from the first call until calls cease.</summary>
    /// <param name="box">The end of an account; by default the first.</param>
    /// <param name="channel">The channel to give. If there is none such, the look names the one that it has instead.</param>
    /// <exception cref="InputException">There is no such box.</exception>
    Task<TrialsLook> TrialsAsync(string? box, string? channel);

    /// <summary>Saves the averages, and gives their files once they are on disk.</summary>
    Task<IReadOnlyList<string>> SaveAsync();

    /// <summary>Clears every box, and gives the files that hold what was cleared once they are on disk.</summary>
    Task<IReadOnlyList<string>> ResetAsync();
}
