namespace StreamAverager.Boxes;

[BoxType("epoch", StreamKind.Matrices)]
[Description("Cuts an epoch at each marker. Time zero is the sample nearest the marker, and both ends are included.")]
internal sealed record EpochSettings : BoxSettings
{
    private const double SuspectSeconds = 200;

    [Input(StreamKind.Signal), Description("The signal to cut.")]
    public required string Input { get; init; }

    [Input(StreamKind.Markers), Description("The box that gives the markers.")]
    public required string Markers { get; init; }

    [Input(StreamKind.Markers)]
    [Description("A box of onsets, such as a trigger on a photodiode. Each marker moves to its own within 0.25 s, or is dropped.")]
    public string? AlignTo { get; init; }

    [Description("Seconds from the marker to the first sample; negative is before it.")]
    public double Start { get; init; } = -0.2;

    [Description("Seconds from the marker to the last sample.")]
    public double End { get; init; } = 0.8;

    [Description("With false the epoch stops one sample before its end, so that 2 s at 250 Hz are 500 samples, as a spectrum wants.")]
    public bool IncludeEnd { get; init; } = true;

    [Description("The conditions by name, each with its marker codes. Without it, each code is a condition.")]
    public IReadOnlyDictionary<string, ConditionSettings>? Conditions { get; init; }

    [Range(0, 3600.0)]
    [Description("Seconds after its epoch's end for which a late marker still counts. By default what 16 MB hold, from 5 to 600.")]
    public double? History { get; init; }

    [Description("Pass on epochs that hold NaN or infinite values instead of dropping them.")]
    public bool KeepNonFinite { get; init; }

    public override Box Create() => new EpochBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (End <= Start)
            yield return new("end", Invariant($"end ({End} s) must be later than start ({Start} s)."));
        if (AlignTo == Markers)
            yield return new("align_to", "'align_to' must name another box than 'markers'.");
        if (Conditions is { Count: 0 or > Limits.Conditions })
            yield return new("conditions", Invariant($"'conditions' must hold 1 to {Limits.Conditions}. Without it, each code is one."));
        foreach (var problem in Conditions?.SelectMany(condition => condition.Value.Problems($"conditions.{condition.Key}")) ?? [])
            yield return problem;
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box) => End - Start >= SuspectSeconds
        ? [new("end", Invariant($"each epoch lasts {End - Start} s. 'start' and 'end' are in seconds, not milliseconds."))]
        : [];
}
