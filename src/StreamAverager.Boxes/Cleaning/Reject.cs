namespace StreamAverager.Boxes;

[BoxType("reject", StreamKind.Matrices)]
[Description("Rejects an epoch if any channel passes a limit, and counts it by reason and by the worst channel.")]
internal sealed record RejectSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs to check.")]
    public required string Input { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true), Description("The most microvolts from a channel's lowest to its highest value.")]
    public double? PeakToPeak { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true), Description("The most microvolts from zero.")]
    public double? Absolute { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    [Description("The fewest microvolts from a channel's lowest to its highest value.")]
    public double? Flat { get; init; }

    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    [Description("The most microvolts between the means of the two halves of any 200 ms. It finds eye movements.")]
    public double? Step { get; init; }

    [Description("The channels to check. By default all but trigger channels.")]
    public IReadOnlyList<string>? Channels { get; init; }

    [Remedy("Leave out of rejection")]
    [Description("The channels not to check, such as those at the eyes.")]
    public IReadOnlyList<string>? Exclude { get; init; }

    [Description("Seconds from time zero to the start of the stretch to check. By default the epoch's first sample.")]
    public double? Start { get; init; }

    [Description("Seconds from time zero to its end. By default the epoch's last sample.")]
    public double? End { get; init; }

    public override Box Create() => new RejectBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if ((PeakToPeak ?? Absolute ?? Flat ?? Step) is null)
            yield return new("", "nothing would be rejected. Set 'peak_to_peak', 'absolute', 'step' or 'flat'.");
        if (Flat >= PeakToPeak)
            yield return new("flat", Invariant($"flat ({Flat} µV) must be below peak_to_peak ({PeakToPeak} µV), or no epoch could pass."));
        if (End <= Start)
            yield return new("end", Invariant($"end ({End} s) must be later than start ({Start} s)."));
        if (Channels is [])
            yield return new("channels", "'channels' lists none. Leave it out to check all.");
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box)
    {
        var reference = box.Upstream.LastOrDefault(each => each.Settings is ReferenceSettings);
        if (Flat is not null && reference?.Upstream.Any(each => each.Settings is RejectSettings { Flat: not null }) == false)
        {
            yield return new("flat", $"'flat' is tested behind the reference '{reference.Name}', which gives a dead channel a signal. "
                + "Test 'flat' before it: cut the epochs, reject, and then re-reference them.");
        }
    }
}

internal sealed class RejectBox(RejectSettings settings) : Box, IHasLimits
{
    private const int StreakBeforeWarning = 5;
    private const double StepSeconds = 0.2;

    private readonly RecentScores _scores = new(settings);
    private MatrixLayout _layout = null!;
    private Extremes _extremes = null!;
    private StepFinder? _steps;
    private int[] _checked = [];
    private Range _rows;
    private int _streak;

    public IEnumerable<Limit> Limits => _scores.Limits;

    public override void OnReset() => _scores.Clear();

    public override void OnLayout(MatrixLayout layout)
    {
        _rows = (settings.Start ?? settings.End) is null ? ..layout.Axis.Count : layout.RowsBetween(settings.Start, settings.End);
        _checked = settings.Channels is null ? layout.AllBut(layout.CodeChannels()) : layout.IndicesOf(settings.Channels, "channels");
        _checked = [.. _checked.Except(layout.IndicesOf(settings.Exclude ?? [], "exclude"))];
        if (_checked is [] && settings.Exclude is not null)
            throw new SettingException("exclude", "no channel is left to check. Exclude fewer.");

        var half = Math.Max(Samples.In(StepSeconds / 2, layout.Axis.Rate), 1);
        if (settings.Step is not null && (layout.Axis.Kind != AxisKind.Time || _rows.End.Value - _rows.Start.Value < 2 * half))
            throw new SettingException(
                "step", Invariant($"'step' needs {StepSeconds} s of an epoch to check. Lengthen it, or remove 'step'."));
        _steps = settings.Step is null ? null : new StepFinder(layout.Channels.Count, half);
        _extremes = new Extremes(layout.Channels.Count);
        Emit(_layout = layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        var width = _layout.Channels.Count;
        var values = matrix.Values[(_rows.Start.Value * width)..(_rows.End.Value * width)];
        _extremes.Clear();
        _extremes.Add(values);
        var step = LargestStep(values);
        _scores.Add(_extremes, _checked, step.Size);
        var fault = FindFault() ?? (step.Size > settings.Step ? ("step", _layout.Channels[step.Channel].Label) : null);
        if (fault is not var (reason, channel))
        {
            _streak = 0;
            Emit(matrix);
            return;
        }

        Reject(matrix, reason, channel);
        if (++_streak % StreakBeforeWarning == 0)
            Log.Warning("{Count} epochs in a row were rejected, the last for {Cause:l} in {Channel:l}", _streak, reason, channel);
    }

    private (string Reason, string Channel)? FindFault() =>
        Worst(DropReason.NotFinite, 0, static (low, high) => double.IsFinite(high - low) ? 0 : 1)
        ?? Worst("peak_to_peak", settings.PeakToPeak, static (low, high) => high - low)
        ?? Worst("absolute", settings.Absolute, static (low, high) => Math.Max(high, -low))
        ?? Worst("flat", -settings.Flat, static (low, high) => low - high);

    private (double Size, int Channel) LargestStep(ReadOnlySpan<double> values)
    {
        if (_steps is null || _checked is [])
            return default;
        var steps = _steps.LargestIn(values);
        var worst = _checked[0];
        foreach (var channel in _checked)
            worst = steps[channel] > steps[worst] ? channel : worst;
        return (steps[worst], worst);
    }

    /// <summary>The channel whose measure is furthest above the limit, if any is.</summary>
    private (string Reason, string Channel)? Worst(string reason, double? limit, Func<double, double, double> measure)
    {
        (string, string)? worst = null;
        foreach (var channel in _checked)
        {
            if (measure(_extremes.Lowest[channel], _extremes.Highest[channel]) is var value && value > limit)
                (worst, limit) = ((reason, _layout.Channels[channel].Label), value);
        }

        return worst;
    }
}
