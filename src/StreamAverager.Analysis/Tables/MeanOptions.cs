namespace StreamAverager.Analysis;

/// <summary>What a mean is a function of.</summary>
public enum MeanDomain
{
    /// <summary>One mean per time point. The hierarchy is group, subject, sensor, condition, epoch.</summary>
    Time,

    /// <summary>One mean per sensor. Time takes the sensor's place in the hierarchy.</summary>
    Space,
}

/// <summary>The step of the hierarchy that is averaged over. Whatever lies below it is pooled row by row.</summary>
public enum MeanLevel
{
    /// <summary>Over epochs.</summary>
    Epoch,

    /// <summary>Over conditions.</summary>
    Condition,

    /// <summary>Over sensors, in the time domain.</summary>
    Sensor,

    /// <summary>Over time points, in the space domain.</summary>
    Time,

    /// <summary>Over subjects.</summary>
    Subject,

    /// <summary>Over groups.</summary>
    Group,
}

/// <summary>How a mean and its error are estimated.</summary>
public enum MeanType
{
    /// <summary>The mean of the rows.</summary>
    Point,

    /// <summary>The jackknife, leaving out one label of the level at a time.</summary>
    Jack,
}

/// <summary>What <see cref="TableMeans.Of"/> computes.</summary>
public sealed record MeanOptions
{
    /// <summary>The column to average.</summary>
    public string Amplitude { get; init; } = "signal";

    /// <summary>What the means are a function of.</summary>
    public MeanDomain Domain { get; init; }

    /// <summary>What is averaged over.</summary>
    public MeanLevel Level { get; init; }

    /// <summary>The estimator.</summary>
    public MeanType Type { get; init; }

    /// <summary>A column of weights, which act as frequencies. The jackknife does not use them.</summary>
    public string? Weights { get; init; }

    /// <summary>The replicates of a percentile bootstrap; null for Student's interval. The jackknife does not use them.</summary>
    public int? Replicates { get; init; }

    /// <summary>The same seed gives the same bootstrap intervals.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The coverage of the intervals.</summary>
    public double Confidence { get; init; } = 0.95;
}
