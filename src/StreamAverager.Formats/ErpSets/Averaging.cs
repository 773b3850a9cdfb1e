using System.Text.Json.Serialization;

namespace StreamAverager.Formats;

/// <summary>How averages were made, in the words of the graph.</summary>
/// <param name="Mode">Which inputs an average covers, such as cumulative.</param>
/// <param name="Interval">The kind of confidence interval, or none.</param>
/// <param name="Confidence">The interval's coverage, such as 0.95.</param>
public sealed record Averaging(string Mode, string Interval = "none", double Confidence = 0.95)
{
    /// <summary>Whether there are errors and confidence limits.</summary>
    [JsonIgnore]
    public bool HasInterval => Interval != "none";

    /// <summary>Whether the average is across sets, and not epochs.</summary>
    [JsonIgnore]
    public bool IsGrand => Mode.StartsWith("grand", StringComparison.Ordinal);

    /// <summary>That of a grand average, whose interval is across sets.</summary>
    public static Averaging Grand(bool weighted, double confidence) => new(weighted ? "grand_weighted" : "grand", "student", confidence);
}
