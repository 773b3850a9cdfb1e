using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>What <see cref="ScoreTable.Of"/> scores. The settings are those of the measure box.</summary>
public sealed record MeasureOptions
{
    /// <summary>The score.</summary>
    public MeasureKind Kind { get; init; }

    /// <summary>Which way a peak points, and on which side of zero an area lies.</summary>
    public Polarity Polarity { get; init; }

    /// <summary>Whether a peak must be beyond both its neighbours.</summary>
    public bool LocalPeak { get; init; }

    /// <summary>The channels whose mean is scored. Without any, every channel is scored by itself.</summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>Whether to score each of <see cref="Channels"/>, and not their mean.</summary>
    public bool EachChannel { get; init; }

    /// <summary>A limit of the window in seconds; null for the epoch's own.</summary>
    public double? Start { get; init; }

    /// <inheritdoc cref="Start"/>
    public double? End { get; init; }

    /// <summary>Whether each set stands for the grand average of all the others.</summary>
    public bool Jackknife { get; init; }
}
