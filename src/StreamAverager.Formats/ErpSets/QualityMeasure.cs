using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>One measure of the noise in one condition's average.</summary>
/// <param name="Name">One of the constants here, or whatever another program called it.</param>
/// <param name="Windows">Where it was taken; empty for a measure that has a value at every point of the axis.</param>
/// <param name="Values">One row of channels for each window or point.</param>
public sealed record QualityMeasure(string Name, IReadOnlyList<QualityWindow> Windows, double[] Values)
{
    /// <summary>The name of a measure, as files have it.</summary>
    public const string BaselineSd = "baseline_sd", BaselineRms = "baseline_rms", Sem = "sem", Sme = "asme";

    /// <summary>Ends the name of a measure whose small-sample bias has been taken out.</summary>
    public const string Corrected = "_corrected";

    /// <summary>How a grand average combined it over its sets, rms or mean; null if it was measured on this average itself.</summary>
    public string? Combined { get; init; }
}
