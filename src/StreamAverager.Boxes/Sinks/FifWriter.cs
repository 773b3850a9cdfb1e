namespace StreamAverager.Boxes;

[BoxType("fif-writer", StreamKind.None)]
[Description("Writes a FIF file for MNE-Python: the newest average of each condition, or all single epochs.")]
internal sealed record FifWriterSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The averages or epochs to write.")]
    public required string Input { get; init; }

    [Description("The file: NAME-ave.fif for averages, NAME-epo.fif for epochs. A relative path starts at the working directory.")]
    public required string Path { get; init; }

    public override IEnumerable<string> OutputFiles => [Path];

    public override Box Create() => new FifWriterBox(Path);

    public override IEnumerable<Problem> Problems() => Path.EndsWith(".fif", StringComparison.OrdinalIgnoreCase)
        ? PathProblems(Path)
        : [new("path", "'path' must end with -ave.fif for averages or -epo.fif for epochs, or MNE will not take the file.")];
}

internal sealed class FifWriterBox : ErpSetSink
{
    private readonly string _path;
    private FifEpochAppender? _epochs;

    public FifWriterBox(string path) : base(path, quality: null) => _path = path;

    public override long LostResults => base.LostResults + (_epochs?.Lost ?? 0);

    protected override bool StoresGatheredError => false;

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Axis is not { Kind: AxisKind.Time, Rate: > 0 })
            throw new SettingException("input", $"a FIF file holds waves in time, but the input has {layout.Axis}. Use csv-writer.");
        var (content, ending, wrong) = layout.Averaging is null ? ("single epochs", "epo", "ave") : ("averages", "ave", "epo");
        if (_path.Replace('_', '-').EndsWith($"-{wrong}.fif", StringComparison.OrdinalIgnoreCase))
            throw new SettingException("path", $"the input has {content}, so end 'path' with -{ending}.fif, or choose another input.");
        if (FifAverageWriter.DoubtAbout(layout.Labels.Concat(layout.Conditions)) is { } doubt)
            Log.Warn(doubt);

        if (layout.Averaging is null)
            (_epochs ??= new FifEpochAppender(Host, _path)).Layout = layout;
        else
            base.OnLayout(layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        if (_epochs is null)
            base.OnMatrix(matrix);
        else
            _epochs.Add(matrix);
    }

    public override void OnEnd()
    {
        base.OnEnd();
        _epochs?.Finish();
    }

    // A file of epochs is its own state.
    public override void Save(BinaryWriter writer)
    {
        if (_epochs is null)
            base.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        if (_epochs is null)
            base.Restore(reader);
    }

    public override void Dispose()
    {
        _epochs?.Dispose();
        base.Dispose();
    }

    protected override void Write(string file, ErpSet set) => FifAverageWriter.Write(file, set);
}
