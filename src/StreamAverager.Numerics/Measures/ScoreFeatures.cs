namespace StreamAverager.Numerics;

/// <summary>The features that come with a score. They describe its error, so they do not add, subtract or average as it does.</summary>
public static class ScoreFeatures
{
    /// <summary>The name of a feature.</summary>
    public const string Sme = "sme", TrialsNeeded = "trials_needed";

    /// <summary>Where the SMEs are in a matrix of scores. For any other matrix the range is empty.</summary>
    public static Range SmesIn(Axis axis, int channels) =>
        axis.Labels is [_, Sme] or [_, Sme, TrialsNeeded] ? channels..(2 * channels) : ..0;
}
