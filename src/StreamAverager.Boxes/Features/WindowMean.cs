namespace StreamAverager.Boxes;

[BoxType("window-mean", StreamKind.Matrices)]
[Description("Turns each window or epoch into one sample: the mean of each channel, as a feature called mean.")]
internal sealed record WindowMeanSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The windows or epochs.")]
    public required string Input { get; init; }

    public override Box Create() => new WindowMeanBox();
}

internal sealed class WindowMeanBox : Box
{
    private double[] _means = [];

    public override void OnLayout(MatrixLayout layout)
    {
        _means = new double[layout.Channels.Count];
        Emit(layout.WithoutMaps().Derive(Axis.OfFeatures(["mean"]), unit => unit));
    }

    public override void OnMatrix(in Matrix matrix)
    {
        MeanAmplitude.Of(matrix.Values, .., _means);
        Emit(matrix.Derive(_means));
    }
}
