namespace StreamAverager.Analysis;

/// <summary>How a data-quality measure is combined over sets.</summary>
public enum QualityPooling
{
    /// <summary>The root mean square, which gives noisy sets more say, as they have in the grand average.</summary>
    Rms,

    /// <summary>The mean.</summary>
    Mean,
}

/// <summary>How a <see cref="GrandAverage"/> is made.</summary>
public sealed record GrandAverageOptions
{
    /// <summary>Whether each set counts by its number of epochs in the condition, and not once.</summary>
    public bool Weighted { get; init; }

    /// <summary>Whether a set without epochs in a condition is left out of it. Otherwise, unweighted, it counts as zeros.</summary>
    public bool ExcludeNull { get; init; }

    /// <summary>Whether each channel is averaged over the sets that have it. Otherwise all must have the same.</summary>
    public bool AllowMissingChannels { get; init; }

    /// <summary>The percentage of rejected epochs above which a set gets a warning.</summary>
    public double WarnRejected { get; init; } = 100;

    /// <summary>The coverage of the interval across sets.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>How data-quality measures are combined.</summary>
    public QualityPooling Quality { get; init; }

    /// <summary>Exceptions to <see cref="Quality"/>, by the name of the measure, such as baseline_sd, sem or asme.</summary>
    public IReadOnlyDictionary<string, QualityPooling> QualityByMeasure { get; init; } = new Dictionary<string, QualityPooling>();

    /// <summary>Whether a set counts for nothing where it has no epochs.</summary>
    public bool SkipsNull => Weighted || ExcludeNull;
}
