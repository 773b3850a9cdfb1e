namespace StreamAverager.Boxes;

/// <summary>Which markers belong to a condition.</summary>
internal sealed record ConditionSettings
{
    [Shorthand, Description("Marker codes, ranges such as 11-19, or wildcards such as target/*.")]
    public required IReadOnlyList<string> Codes { get; init; }

    [Description("Take each of the codes letter for letter, even one such as 1-2 or a*.")]
    public bool Literal { get; init; }

    [Description("Take the marker only if one of these comes before it.")]
    public NeighbourSettings? PrecededBy { get; init; }

    [Description("Take the marker only if one of these comes after it.")]
    public NeighbourSettings? FollowedBy { get; init; }

    public CodePattern ToPattern() => new(Codes) { IsLiteral = Literal };

    public IEnumerable<Problem> Problems(string setting) =>
    [
        .. Literal && Codes is not [] ? [] : CodePattern.Problems(Codes, setting),
        .. PrecededBy?.Problems($"{setting}.preceded_by") ?? [],
        .. FollowedBy?.Problems($"{setting}.followed_by") ?? [],
    ];
}

/// <summary>Another marker on which a condition depends.</summary>
internal sealed record NeighbourSettings
{
    internal const double Furthest = 600;

    [Description("Its codes, ranges or wildcards.")]
    public required IReadOnlyList<string> Codes { get; init; }

    [Description("The least and the most seconds between the two markers, both included, such as [0.2, 1].")]
    public required IReadOnlyList<double> Within { get; init; }

    public IEnumerable<Problem> Problems(string setting) =>
        Within is [>= 0, <= Furthest] && Within[0] <= Within[1]
            ? CodePattern.Problems(Codes, setting)
            : [new($"{setting}.within", Invariant($"'{setting}.within' must be two rising times from 0 to {Furthest} s, like [0.2, 1]."))];
}
