namespace StreamAverager.Boxes;

internal enum Keep { Latest, All }

[BoxType("csv-writer", StreamKind.None)]
[Description("Writes averages as an ERP set: a CSV with a JSON beside it. Single epochs are all written, as one long table.")]
internal sealed record CsvWriterSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The averages or epochs to write.")]
    public required string Input { get; init; }

    [Description("The CSV file. A relative path starts at the working directory.")]
    public required string Path { get; init; }

    [Description("latest: the newest average of each condition. all: every update, numbered.")]
    public Keep Keep { get; init; }

    [Description("The data-quality measures in the JSON, where ERPLAB's defaults will not do.")]
    public QualitySettings? Quality { get; init; }

    public override IEnumerable<string> OutputFiles => [Path, Sidecar.PathOf(Path)];

    public override Box Create() => new CsvWriterBox(this);

    public override IEnumerable<Problem> Problems() => Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
        ? [new("path", "'path' names the CSV, and the JSON goes beside it. End it with .csv.")]
        : PathProblems(Path);
}

internal sealed class CsvWriterBox(CsvWriterSettings settings) : ErpSetSink(settings.Path, settings.Quality)
{
    private TableAppender? _appender;

    public override long LostResults => base.LostResults + (_appender?.Lost ?? 0);

    protected override bool KeepsEarlierSets => _appender is null;

    protected override bool StoresGatheredError => settings.Keep == Keep.Latest;

    protected override bool CanBeRescued => _appender is null;

    public override void OnLayout(MatrixLayout layout)
    {
        base.OnLayout(layout);
        if (settings.Keep == Keep.All || layout.Averaging is null)
            (_appender ??= new TableAppender(Host, settings.Path)).Layout = layout;
    }

    public override void OnMatrix(in Matrix matrix)
    {
        base.OnMatrix(matrix);
        _appender?.Add(matrix);
    }

    public override void OnEnd()
    {
        try
        {
            _appender?.Finish();
        }
        finally
        {
            base.OnEnd();
        }
    }

    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        _appender?.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        _appender?.Restore(reader);
    }

    public override void Dispose()
    {
        _appender?.Dispose();
        base.Dispose();
    }

    protected override void Write(string file, ErpSet set)
    {
        if (_appender is null)
            ErpSetFile.Write(file, set);
        else
            ErpSetFile.WriteJson(file, set);
    }
}
