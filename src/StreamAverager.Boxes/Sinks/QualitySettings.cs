namespace StreamAverager.Boxes;

/// <summary>The data-quality measures that go into an ERP set.</summary>
internal sealed record QualitySettings
{
    [Description("The windows of the analytic SME. By default every 100 ms, aligned to time zero.")]
    public IReadOnlyList<QualityWindowSettings>? Sme { get; init; }

    [Description("The window of the baseline noise. By default from the first sample through time zero.")]
    public QualityWindowSettings? Baseline { get; init; }

    [Description("Take out the bias that makes the standard deviation of few epochs or samples too small.")]
    public bool Corrected { get; init; }
}

internal sealed record QualityWindowSettings
{
    [Description("Seconds from the marker.")]
    public required double Start { get; init; }

    [Description("Seconds from the marker.")]
    public required double End { get; init; }

    /// <exception cref="SettingException">It is not within the epoch.</exception>
    public QualityWindow Within(Axis axis) => new QualityWindow(Start, End) is var window && window.RowsIn(axis) is not null
        ? window
        : throw new SettingException("quality", Invariant($"{Start} to {End} s is not a window within the epoch, which runs from {axis}."));
}
