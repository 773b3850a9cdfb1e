namespace StreamAverager.Boxes;

[BoxType("measure", StreamKind.Matrices, AlsoMarkers = true, Averages = true)]
[Description("Scores each condition's average in a window, with its standardized measurement error (SME), and marks when that is low.")]
internal sealed record MeasureSettings : BoxSettings
{
    internal const string Cancelled =
        "The reference cancels the mean of the channels that are scored, so the score is rounding error. Choose some with 'channels'.";

    [Input(StreamKind.Matrices), Description("Single epochs, since an SME comes from how they vary. The box averages them itself.")]
    public required string Input { get; init; }

    [Input(StreamKind.Markers), Description("The markers that reset_on watches. By default those that cut the epochs.")]
    public string? Markers { get; init; }

    [Description("The score. area_latency is the time that halves the area. Amplitudes are in microvolts, and latencies in seconds.")]
    public MeasureKind Kind { get; init; }

    [Description("Which way a peak points, and on which side of zero an area lies.")]
    public Polarity Polarity { get; init; }

    [Description("Take as a peak only a sample beyond both its neighbours, never the window's edge. Without one the score is NaN.")]
    public bool LocalPeak { get; init; }

    [Description("The channels whose mean is scored. By default all but trigger channels.")]
    public IReadOnlyList<string>? Channels { get; init; }

    [Description("Seconds from time zero to the start of the window. By default the epoch's first sample.")]
    public double? Start { get; init; }

    [Description("Seconds from time zero to its end. By default the epoch's last sample.")]
    public double? End { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true), Description("The SME that is good enough, in the unit of the score.")]
    public double? TargetSme { get; init; }

    [Range(2, int.MaxValue), Description("The fewest epochs of a condition that can meet the target. A few may agree by chance.")]
    public int MinCount { get; init; } = 20;

    [Description("The conditions that must meet the target. By default all.")]
    public IReadOnlyList<string>? Conditions { get; init; }

    [Description("The code that NAME.markers gives out, once, when they all have.")]
    public string Marker { get; init; } = "target_met";

    [Range(20, 100_000), Description("The bootstrap's replicates, for every kind but mean_amplitude.")]
    public int Replicates { get; init; } = 1000;

    [Description("The same seed gives the same bootstrapped SME.")]
    public int Seed { get; init; } = 1;

    [Description("Marker codes, ranges or wildcards at which the scores start again, and the target can be met anew.")]
    public IReadOnlyList<string>? ResetOn { get; init; }

    public override bool ImpliesMarkers => ResetOn is not null && Markers is null;

    public override Box Create() => new MeasureBox(this);

    public override IEnumerable<Problem> Problems()
    {
        foreach (var problem in ResettingBox.Problems(ResetOn))
            yield return problem;
        if (End < Start || (End == Start && End is not null && Kind != MeasureKind.MeanAmplitude))
            yield return new("end", Invariant($"end ({End} s) must be later than start ({Start} s)."));
        if (LocalPeak && Kind is not (MeasureKind.PeakAmplitude or MeasureKind.PeakLatency))
            yield return new("local_peak", "'local_peak' is for peaks. Set 'kind' to peak_amplitude or peak_latency, or remove it.");
        if (Channels is [])
            yield return new("channels", "'channels' lists none. Leave it out to score the mean of all.");
        if (Conditions is [])
            yield return new("conditions", "'conditions' lists none. Leave it out to wait for all.");
        if (Conditions is not null && TargetSme is null)
            yield return new("conditions", "'conditions' says which must meet a target, but there is none. Set 'target_sme'.");
        if (string.IsNullOrWhiteSpace(Marker))
            yield return new("marker", "'marker' is empty. Give a code, or leave it out for target_met.");
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box)
    {
        var mixer = box.Upstream.Select(each => each.Settings).FirstOrDefault(each =>
            each is ReferenceSettings or SelectSettings or DeriveSettings);
        var cancels = mixer is ReferenceSettings reference
            && (Channels?.ToHashSet(StringComparer.OrdinalIgnoreCase).SetEquals(reference.To) ?? reference.IsAverage);
        if (cancels)
            yield return new("channels", Cancelled);
        if (Overlap.OfWindows(box) is { } overlap)
            yield return new("input", overlap);
    }
}
