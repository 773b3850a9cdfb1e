namespace StreamAverager.Analysis;

/// <summary>What a <see cref="ClusterTest"/> tests.</summary>
/// <param name="Of">A condition, or a weighted sum of some such as <c>target - standard</c>.</param>
public sealed record ClusterOptions(string Of)
{
    /// <summary>The channels to test. By default those of the scalp.</summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>A limit of the window, in seconds or hertz; null for the sets' own.</summary>
    public double? Start { get; init; }

    /// <inheritdoc cref="Start"/>
    public double? End { get; init; }

    /// <summary>Who is in which group, by <see cref="Study.Names"/>. Without groups the wave is tested against zero.</summary>
    public SubjectGroups? Groups { get; init; }

    /// <summary>The two groups to compare, or the one to stay within; none for the two that there are.</summary>
    public IReadOnlyList<string> GroupNames { get; init; } = [];

    /// <summary>How many permutations to draw. If there are no more than that, all are used.</summary>
    public int Permutations { get; init; } = 5000;

    /// <summary>The same seed draws the same permutations.</summary>
    public int Seed { get; init; } = 1;
}
