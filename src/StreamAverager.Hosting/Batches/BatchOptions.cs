namespace StreamAverager.Hosting;

/// <summary>What a <see cref="Batch"/> runs, on what, and where its results go.</summary>
/// <param name="Graph">The graph. The paths of its writers start in each input's folder.</param>
/// <param name="Inputs">Recordings, sessions, folders of them, and names with * or ?.</param>
/// <param name="Folder">Gets a folder for each input, and summary.csv.</param>
public sealed record BatchOptions(GraphPlan Graph, IReadOnlyList<string> Inputs, string Folder)
{
    /// <summary>How many inputs to run at once.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>This process's share of the inputs, numbered from 1. Every shard must be given all the inputs.</summary>
    public (int Number, int Of) Shard { get; init; } = (1, 1);
}
