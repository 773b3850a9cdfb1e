namespace StreamAverager.Boxes;

internal enum FilterPhase { Causal, Zero }

[BoxType("filter", StreamKind.Signal)]
[Description("Filters a signal: a Butterworth high-pass, then a low-pass, then notches. Trigger channels are left alone.")]
internal sealed record FilterSettings : BoxSettings
{
    private const double NotchQuality = 30, LongestLookahead = 600, LongestBlock = 0.25, MostBlocks = 64;

    // From here up, a causal high-pass visibly shrinks slow waves and adds false ones of the other sign after them.
    private const double DistortingHighpass = 0.3;

    [Input(StreamKind.Signal), Description("The signal to filter.")]
    public required string Input { get; init; }

    [Range(0.001, double.MaxValue), Description("Hertz below which to cut.")]
    public double? Highpass { get; init; }

    [Range(0.001, double.MaxValue), Description("Hertz above which to cut.")]
    public double? Lowpass { get; init; }

    [Description("Frequencies to remove, such as 50 or [50, 100]. Each notch is a thirtieth of its frequency wide.")]
    public IReadOnlyList<double> Notch { get; init; } = [];

    [Range(1, 16), Description("The order of the high-pass, and of the low-pass.")]
    public int Order { get; init; } = 4;

    [Description(
        "causal: no wait, but it shifts and distorts the response. zero: forwards and backwards, as offline tools do, after a wait.")]
    public FilterPhase Phase { get; init; }

    [Range(0, LongestLookahead, MinimumIsExclusive = true)]
    [Description("Seconds of later signal that a zero-phase filter waits for. By default what its edges need.")]
    public double? Lookahead { get; init; }

    public override SignalDelay HeldBack => Phase == FilterPhase.Zero ? new(Ahead, Ahead + (Ahead / BlocksAhead)) : default;

    internal int BlocksAhead => (int)Math.Min(Math.Ceiling(Ahead / LongestBlock), MostBlocks);

    private double Ahead => Lookahead ?? Needed;

    // Six time constants leave nothing that shows. A low high-pass takes off so little that far fewer do, and they are what a user waits
    // for.
    private double Needed => Math.Round(Math.Max(Math.Clamp(6 * TimeConstant, LongestBlock, 3), 4 * TimeConstant / 3), 2);

    private double TimeConstant => new[] { Highpass, Lowpass }.OfType<double>().Select(hertz => Biquad.TimeConstant(hertz, Order))
        .Concat(Notch.Select(hertz => NotchQuality / (Math.PI * hertz)))
        .DefaultIfEmpty()
        .Max();

    public override Box Create() => Phase == FilterPhase.Zero ? new ZeroPhaseBox(this) : new FilterBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Highpass is null && Lowpass is null && Notch is [])
            yield return new("", "nothing would be filtered. Set 'highpass', 'lowpass' or 'notch'.");
        if (Highpass >= Lowpass)
            yield return new("lowpass", Invariant($"lowpass ({Lowpass} Hz) must be above highpass ({Highpass} Hz)."));
        if (Notch.Any(frequency => frequency <= 0))
            yield return new("notch", "each 'notch' must be above 0 Hz.");
        if (Lookahead is not null && Phase == FilterPhase.Causal)
            yield return new("lookahead", "a causal filter has no lookahead. Set 'phase: zero', or remove it.");
        else if (Lookahead < TimeConstant / 2)
        {
            yield return new("lookahead", Invariant(
                $"a lookahead of {Lookahead} s is too short for this filter's edges. Leave it out to get {Needed} s."));
        }
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box)
    {
        if (Phase == FilterPhase.Causal && Highpass >= DistortingHighpass && LeadsToAnErp(box, isCut: false))
        {
            yield return new("highpass", Invariant(
                $"a causal high-pass at {Highpass} Hz distorts the ERP. Set 'phase: zero', and for slow waves use 0.1 Hz."));
        }
    }

    /// <exception cref="SettingException">A frequency is too high for the rate.</exception>
    internal Biquad[] SectionsAt(double rate)
    {
        return
        [
            .. Highpass is { } low ? Biquad.HighPass(Fraction(low, "highpass"), Order) : [],
            .. Lowpass is { } high ? Biquad.LowPass(Fraction(high, "lowpass"), Order) : [],
            .. Notch.Select(frequency => Biquad.Notch(Fraction(frequency, "notch"), NotchQuality)),
        ];

        double Fraction(double hertz, string setting) => hertz < rate / 2
            ? hertz / rate
            : throw new SettingException(setting, Invariant($"{setting} ({hertz} Hz) must be below half the rate, {rate / 2} Hz."));
    }

    private static bool LeadsToAnErp(BoxPlan box, bool isCut) => box.Settings is not (SpectrumSettings or TimeFrequencySettings)
        && ((isCut && box.Averages) || box.Readers.Any(reader => LeadsToAnErp(reader, isCut || box.Settings is EpochSettings)));
}
