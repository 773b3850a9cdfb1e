namespace StreamAverager.Boxes;

[BoxType("perp-score", StreamKind.Matrices)]
[Description("Scores each epoch or average on saved principal ERPs, and gives out a weight for each channel and component.")]
internal sealed record PerpScoreSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs or averages to score. For an interval, score epochs and then average.")]
    public required string Input { get; init; }

    [NamesFile]
    [Description("The CSV that 'perp fit' wrote. It is resampled to the input's times, which must cover it.")]
    public required string Basis { get; init; }

    public override Box Create() => new PerpScoreBox(PerpBasisFile.Read(InputPath(Basis)));

    public override IEnumerable<Problem> Problems() => ReadingProblems("basis", () => PerpBasisFile.Read(InputPath(Basis)).ToRegression());
}

internal sealed class PerpScoreBox(PerpBasis basis) : Box, IHoldsResults
{
    private Regression _regression = null!;
    private LatestResults _latest = null!;
    private double[] _record = [], _scores = [];
    private int _firstRow, _channels;

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Axis.Kind != AxisKind.Time)
            throw new SettingException("input", $"this box needs epochs in time, but its input has {layout.Axis}.");
        try
        {
            var (resampled, rows) = basis.At(layout.Axis.Points);
            (_regression, _record, _firstRow) = (resampled.ToRegression(), new double[resampled.Times!.Count], rows.Start.Value);
        }
        catch (InputException error)
        {
            throw new SettingException("basis", error.Message);
        }

        if (basis.Times is null)
            Log.Warning("The basis has no Time column, so it is taken to run from {Extent:l}, as the input does", layout.Axis.ToString());

        var output = layout.Derive(Axis.OfFeatures(basis.Names), unit => unit);
        (_channels, _scores, _latest) = (layout.Channels.Count, new double[output.Length], new LatestResults(output));
        Emit(output);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        for (var channel = 0; channel < _channels; channel++)
        {
            for (var i = 0; i < _record.Length; i++)
                _record[i] = matrix.Values[((_firstRow + i) * _channels) + channel];
            _regression.Score(_record);
            for (var k = 0; k < _regression.Weights.Length; k++)
                _scores[(k * _channels) + channel] = _regression.Weights[k];
        }

        var scored = matrix.Derive(_scores);
        _latest.Put(scored);
        Emit(scored);
    }

    public void CopyResults(LatestResults results) => _latest.CopyTo(results);

    public override void OnReset() => _latest?.Clear();

    public override void Save(BinaryWriter writer) => _latest.Save(writer);

    public override void Restore(BinaryReader reader) => _latest.Restore(reader);
}
