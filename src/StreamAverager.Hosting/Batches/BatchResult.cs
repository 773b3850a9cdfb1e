namespace StreamAverager.Hosting;

/// <summary>What became of one input of a batch. Its folder keeps this as batch.json.</summary>
/// <param name="Name">The name of its folder.</param>
/// <param name="Input">The recording or session, as it was named.</param>
public sealed record BatchResult(string Name, string Input)
{
    /// <summary>Why it has no results; null if it has.</summary>
    public string? Error { get; init; }

    /// <summary>Whether the input or the graph is to blame for that.</summary>
    public bool IsMistake { get; init; }

    /// <summary>The first warning of each kind.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What the boxes found and did.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The markers received.</summary>
    public long Markers { get; init; }

    /// <summary>The epochs that reached the first average, by condition.</summary>
    public IReadOnlyDictionary<string, long> Trials { get; init; } = new Dictionary<string, long>();

    /// <summary>The epochs that cleaning turned away, by reason.</summary>
    public IReadOnlyDictionary<string, long> Rejected { get; init; } = new Dictionary<string, long>();

    /// <summary>The markers for which no whole epoch could be cut.</summary>
    public long Dropped { get; init; }

    /// <summary>For each channel, the epochs in which it was rebuilt.</summary>
    public IReadOnlyDictionary<string, long> Repaired { get; init; } = new Dictionary<string, long>();

    /// <summary>The median of the baseline noise in its first ERP set, over channels and conditions.</summary>
    public double? BaselineSd { get; init; }

    /// <summary>The same of the analytic SME, over the windows too.</summary>
    public double? Sme { get; init; }
}
