namespace StreamAverager.Boxes;

[BoxType("filter", StreamKind.Signal)]
[Description("Filters a signal causally: a Butterworth high-pass, then a low-pass, then notches. Trigger channels are left alone.")]
internal sealed record FilterSettings : BoxSettings
{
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

    public override Box Create() => new FilterBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Highpass is null && Lowpass is null && Notch is [])
            yield return new("", "nothing would be filtered. Set 'highpass', 'lowpass' or 'notch'.");
        if (Highpass >= Lowpass)
            yield return new("lowpass", Invariant($"lowpass ({Lowpass} Hz) must be above highpass ({Highpass} Hz)."));
        if (Notch.Any(frequency => frequency <= 0))
            yield return new("notch", "each 'notch' must be above 0 Hz.");
    }
}

internal sealed class FilterBox(FilterSettings settings) : Box
{
    private const double NotchQuality = 30;

    private readonly Scratch _output = new();
    private SectionFilter _filter = null!;
    private int[] _untouched = [];
    private int _width;

    public override void OnLayout(SignalLayout layout)
    {
        (_untouched, _width) = (layout.CodeChannels(), layout.Channels.Count);
        Biquad[] sections =
        [
            .. settings.Highpass is { } low ? Biquad.HighPass(Fraction(low, "highpass"), settings.Order) : [],
            .. settings.Lowpass is { } high ? Biquad.LowPass(Fraction(high, "lowpass"), settings.Order) : [],
            .. settings.Notch.Select(frequency => Biquad.Notch(Fraction(frequency, "notch"), NotchQuality)),
        ];
        _filter = new SectionFilter(sections, _width);
        Emit(layout);

        double Fraction(double hertz, string setting) => hertz < layout.Rate / 2
            ? hertz / layout.Rate
            : throw new SettingException(setting, Invariant($"{setting} ({hertz} Hz) must be below half the rate, {layout.Rate / 2} Hz."));
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (block.AfterBreak)
            _filter.Restart();

        var output = _output.Take(block.Values.Length);
        _filter.Apply(block.Values, output);
        foreach (var channel in _untouched)
        {
            for (var at = channel; at < output.Length; at += _width)
                output[at] = block.Values[at];
        }

        Emit(block with { Values = output });
    }
}
