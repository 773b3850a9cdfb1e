using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

internal sealed class PerpR2Command : Command
{
    private readonly Option<string> _basis = PerpOptions.Basis(), _truth = PerpOptions.Truth(), _output = ResultTable.Output();
    private readonly StudyOptions _study;
    private readonly Terminal _terminal;

    public PerpR2Command(Terminal terminal) : base("r2", "Print the share of the records' variance that a basis explains.")
    {
        this.AddAll(_basis, _truth, _output);
        (_terminal, _study) = (terminal, new StudyOptions(this));
        SetAction(Print);
    }

    private void Print(ParseResult call)
    {
        var path = call.GetValue(_output);
        OutputFile.Check(path, call.GetValue(_basis), call.GetValue(_truth));
        var basis = PerpBasisFile.Read(call.GetValue(_basis)!);
        var truth = call.GetValue(_truth) is { } known ? PerpBasisFile.Read(known) : null;
        var data = _study.Read(call, _terminal, path);
        var scorer = new PerpScorer(basis, data.Times);
        var (r2, recovered) = (scorer.R2(data), truth is null ? (double?)null : scorer.Recovered(truth));

        ResultTable.Print(_terminal, path, truth is null ? ["R2", "pERPs"] : ["R2", "pERPs", "R2_pERP"], table =>
        {
            table.Number(r2).Number(basis.Waves.Count);
            if (recovered is { } share)
                table.Number(share);
            table.EndRow();
        });
    }
}
