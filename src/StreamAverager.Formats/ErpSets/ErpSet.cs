using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>The averages of one recording, one for each condition, on shared channels and a shared axis.</summary>
public sealed record ErpSet(IReadOnlyList<string> Channels, Axis Axis, IReadOnlyList<ErpCondition> Conditions)
{
    /// <summary>The file that it was read from, as the user named it.</summary>
    public string Source { get; init; } = "";

    /// <summary>The unit of the values.</summary>
    public string Unit { get; init; } = "microvolts";

    /// <summary>How the averages were made; null where that is not known.</summary>
    public Averaging? Averaging { get; init; }

    /// <summary>The text of the graph that made them.</summary>
    public string? Graph { get; init; }

    /// <summary>The <c>--set</c> changes that the run made to that graph.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>The session in which they were recorded, if any.</summary>
    public SessionLabel? Session { get; init; }

    /// <summary>What the boxes found in the signal and did to it.</summary>
    public IReadOnlyList<BoxNote> Notes { get; init; } = [];

    /// <summary>For each channel, the epochs in which it was rebuilt from the others.</summary>
    public IReadOnlyDictionary<string, long> Repaired { get; init; } = new Dictionary<string, long>();

    /// <summary>For one person's runs that were merged, the sets that went into it.</summary>
    public IReadOnlyList<string> Runs { get; init; } = [];

    /// <summary>A digest of the first samples of each recording behind it, which a replay of that recording gives again.</summary>
    public IReadOnlyList<string> Recordings { get; init; } = [];

    /// <summary>For a grand average, the sets that went into it.</summary>
    public IReadOnlyList<string> Members { get; init; } = [];

    /// <summary>
    /// Each channel's <see cref="ErplabNames.Coordinates"/>, where an ERPLAB file gave them, for the next one to have too.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Locations { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The reference, as an ERPLAB file named it.</summary>
    public string Reference { get; init; } = "";

    /// <summary>The rejected share of the epochs that were either accepted or rejected.</summary>
    public double RejectedPercent => Recorded.Sum(condition => condition.Rejected.Values.Sum()) is > 0 and var rejected
        ? 100.0 * rejected / (rejected + Recorded.Sum(condition => condition.Accepted))
        : 0;

    private IEnumerable<ErpCondition> Recorded => Conditions.Where(condition => condition.Terms.Count == 0);
}

/// <summary>Says which visit of which participant a set is from.</summary>
/// <param name="Name">The name of the session's folder.</param>
/// <param name="Date">When it began.</param>
public sealed record SessionLabel(string Name, DateTimeOffset Date);

/// <summary>Something that belongs in a methods section, such as an electrode that died or a component that was removed.</summary>
/// <param name="Box">The box that says it.</param>
/// <param name="Text">A sentence.</param>
public sealed record BoxNote(string Box, string Text);

/// <summary>One condition's average. The arrays are time-major, and empty where there is nothing: no epoch yet, or no interval.</summary>
/// <param name="Name">The condition.</param>
/// <param name="Count">The epochs that the mean covers.</param>
/// <param name="Mean">The mean at each point.</param>
public sealed record ErpCondition(string Name, long Count, double[] Mean)
{
    /// <summary>The standard error at each point.</summary>
    public double[] Error { get; init; } = [];

    /// <summary>The lower confidence limit.</summary>
    public double[] Low { get; init; } = [];

    /// <summary>The upper confidence limit.</summary>
    public double[] Up { get; init; } = [];

    /// <summary>The epochs that reached the average; more than <see cref="Count"/> where a window has moved on.</summary>
    public long Accepted { get; init; } = Count;

    /// <summary>For a grand average, the N of its error: how many sets contribute.</summary>
    public int? Sets { get; init; }

    /// <summary>Epochs that cleaning turned away, by reason.</summary>
    public IReadOnlyDictionary<string, long> Rejected { get; init; } = new Dictionary<string, long>();

    /// <summary>Markers for which no whole epoch could be cut, by reason.</summary>
    public IReadOnlyDictionary<string, long> Dropped { get; init; } = new Dictionary<string, long>();

    /// <summary>Baseline noise, SME and the like. The pointwise SEM is <see cref="Error"/>.</summary>
    public IReadOnlyList<QualityMeasure> Quality { get; init; } = [];

    /// <summary>For a wave made of other conditions of its set, those whose epochs it shares.</summary>
    public IReadOnlyList<string> Terms { get; init; } = [];

    /// <summary>Whether there is no average, for want of epochs. ERPLAB calls this a null bin.</summary>
    public bool IsNull => Mean.Length == 0;

    /// <summary>Whether a number from a file can be a count of epochs. The bound keeps sums of them from overflowing.</summary>
    public static bool IsCount(double number) => number is >= 0 and <= 1e12 && double.IsInteger(number);

    /// <summary>Adds up counts of epochs by reason or by channel.</summary>
    public static Dictionary<string, long> Total(IEnumerable<IReadOnlyDictionary<string, long>> counts) =>
        counts.SelectMany(byReason => byReason)
            .GroupBy(count => count.Key)
            .ToDictionary(reason => reason.Key, reason => reason.Sum(count => count.Value));
}
