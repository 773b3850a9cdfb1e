namespace StreamAverager.Boxes;

[BoxType("erplab-writer", StreamKind.None)]
[Description("Writes the newest average of each condition as a bin of an ERPLAB .erp file, with its trial counts and data quality.")]
internal sealed record ErplabWriterSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The averages to write.")]
    public required string Input { get; init; }

    [Description("The .erp file. A relative path starts at the working directory.")]
    public required string Path { get; init; }

    [Description("The data-quality measures, where ERPLAB's defaults will not do.")]
    public QualitySettings? Quality { get; init; }

    public override IEnumerable<string> OutputFiles => [Path];

    public override Box Create() => new ErplabWriterBox(this);

    public override IEnumerable<Problem> Problems() => ErpSetFile.IsErplab(Path)
        ? PathProblems(Path)
        : [new("path", "'path' must end with .erp, or ERPLAB will not offer the file. For a CSV, use csv-writer.")];
}

internal sealed class ErplabWriterBox(ErplabWriterSettings settings) : ErpSetSink(settings.Path, settings.Quality)
{
    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Averaging is null)
        {
            throw new SettingException(
                "input", "an ERPLAB file holds averages, but the input has single epochs. Put an average box first.");
        }

        if (layout.Axis.Kind != AxisKind.Time)
            throw new SettingException("input", $"an ERPLAB file holds averages in time, but the input has {layout.Axis}. Use csv-writer.");
        base.OnLayout(layout);
    }

    protected override void Write(string file, ErpSet set) => ErplabWriter.Write(file, set);
}
