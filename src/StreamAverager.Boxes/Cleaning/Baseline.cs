namespace StreamAverager.Boxes;

[BoxType("baseline", StreamKind.Matrices)]
[Description("Subtracts from each channel of an epoch its mean over a stretch of time, both ends included.")]
internal sealed record BaselineSettings : BoxSettings
{
    internal const string OneSample =
        "The baseline is one sample, whose noise goes into every point. Start the epoch earlier, or set 'end'.";

    [Input(StreamKind.Matrices), Description("The epochs to correct.")]
    public required string Input { get; init; }

    [Description("Seconds from time zero to the start of the stretch. By default the epoch's first sample.")]
    public double? Start { get; init; }

    [Description("Seconds from time zero to its end.")]
    public double End { get; init; }

    public override Box Create() => new BaselineBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (End < Start)
            yield return new("end", Invariant($"end ({End} s) must not be before start ({Start} s)."));
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box)
    {
        var first = Start ?? box.Nearest<EpochSettings>()?.Start ?? (box.Nearest<WindowSettings>() is null ? null : 0);
        return first == End && !NamesBothEnds(box) ? [new("end", OneSample)] : [];
    }

    internal bool NamesBothEnds(BoxPlan box) => Start is not null && box.Gives("end");
}

internal sealed class BaselineBox(BaselineSettings settings) : Box
{
    private double[] _levels = [], _corrected = [];
    private Range _rows;

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.HasInterval)
            throw new SettingException("input", "a baseline would make the input's confidence interval wrong. Put it before the average.");

        _rows = layout.RowsBetween(settings.Start, settings.End);
        if (_rows.End.Value - _rows.Start.Value == 1 && !settings.NamesBothEnds(Host.Plan) && !Host.Plan.HasWarnings())
            Host.Advise(BaselineSettings.OneSample);
        (_levels, _corrected) = (new double[layout.Channels.Count], new double[layout.Length]);
        Emit(layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        Baseline.Subtract(matrix.Values, _rows, _levels, _corrected);
        Emit(matrix with { Values = _corrected });
    }
}
