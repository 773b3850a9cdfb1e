namespace StreamAverager.Boxes;

[BoxType("repair", StreamKind.Matrices)]
[Description("Rebuilds bad channels of each epoch from the others, by spherical spline: those named, dead at the source, or past a limit.")]
internal sealed record RepairSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs to repair.")]
    public required string Input { get; init; }

    [Remedy("Repair"), Description("Channels to rebuild in every epoch.")]
    public IReadOnlyList<string>? Channels { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    [Description("Rebuild a channel that spans more microvolts than this in an epoch. No EEG or blink reaches the default.")]
    public double PeakToPeak { get; init; } = 1000;

    [Range(0, int.MaxValue)]
    [Description("An epoch with more bad channels than this, beside those named, is left for reject. By default a fifth of the channels.")]
    public int? MaxChannels { get; init; }

    [NamesFile]
    [Description(
        "A file such as .locs, .elc or .sfp. By default the positions that the stream describes, or else those of the 10-10 labels.")]
    public string? Positions { get; init; }

    public override Box Create() => new RepairBox(this, ReadPositions());

    public override IEnumerable<Problem> Problems() => ReadingProblems("positions", () => ReadPositions());

    private LocsFile? ReadPositions() => Positions is null ? null : LocsFile.Read(InputPath(Positions));
}
