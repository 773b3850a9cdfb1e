namespace StreamAverager.Boxes;

[BoxType("window", StreamKind.Matrices)]
[Description("Cuts epochs at a fixed pace, without markers. Time zero is a window's first sample.")]
internal sealed record WindowSettings : BoxSettings
{
    [Input(StreamKind.Signal), Description("The signal to cut.")]
    public required string Input { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true), Description("Seconds in a window.")]
    public double Length { get; init; } = 1;

    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    [Description("Seconds from one window's start to the next. By default the length.")]
    public double? Step { get; init; }

    [Description("Pass on windows that hold NaN or infinite values instead of dropping them.")]
    public bool KeepNonFinite { get; init; }

    public override Box Create() => new WindowBox(this);
}

internal sealed class WindowBox(WindowSettings settings) : Box
{
    private WindowCutter? _cutter;

    public override void OnLayout(SignalLayout layout)
    {
        var (length, step) = (Samples.In(settings.Length, layout.Rate), Samples.In(settings.Step ?? settings.Length, layout.Rate));
        if (length < 1 || step < 1)
        {
            var setting = length < 1 ? "length" : "step";
            throw new SettingException(setting, Invariant($"this is less than one sample at {layout.Rate} Hz. Make it longer."));
        }

        _cutter?.Abandon(DropReason.LayoutChanged);
        _cutter = new WindowCutter(Host, window => Emit(window), layout, length, step, settings.KeepNonFinite, "length");
        Emit(_cutter.Layout);
    }

    public override void OnSignal(in SignalBlock block) => _cutter!.Add(block);
}
