using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

internal sealed class PerpScoreCommand : Command
{
    private readonly Option<string> _basis = PerpOptions.Basis(), _output = ResultTable.Output();
    private readonly Option<string> _means = CommonOptions.File("--means", "Also save the mean score by task, electrode and component.");
    private readonly Option<string> _reconstructed = CommonOptions.File("--reconstructed", "Also save the fitted records.");
    private readonly StudyOptions _study;
    private readonly Terminal _terminal;

    public PerpScoreCommand(Terminal terminal) : base("score", "Give the weight of each component in each record.")
    {
        this.AddAll(_basis, _output, _means, _reconstructed);
        (_terminal, _study) = (terminal, new StudyOptions(this));
        SetAction((call, stop) => Task.Run(() => Score(call, stop), stop));
    }

    private void Score(ParseResult call, CancellationToken stop)
    {
        string?[] outputs = [call.GetValue(_output), call.GetValue(_means), call.GetValue(_reconstructed)];
        foreach (var (i, output) in outputs.Index())
            OutputFile.Check(output, [call.GetValue(_basis), .. outputs[..i]]);
        var basis = PerpBasisFile.Read(call.GetValue(_basis)!);
        var data = _study.Read(call, _terminal, outputs);
        var scorer = new PerpScorer(basis, data.Times);

        string[] columns = ["Task", "Subject", "Electrode", "term", "estimate", "std.error", "statistic", "p.value"];
        ResultTable.Print(_terminal, call.GetValue(_output), columns, table =>
        {
            foreach (var score in scorer.Score(data))
            {
                table.Text(score.Task).Text(score.Subject).Text(score.Electrode).Text(score.Term);
                table.Number(score.Estimate).Number(score.Error).Number(score.T);
                table.Number(scorer.P(score)).EndRow();
            }
        });

        if (call.GetValue(_means) is { } means)
            PrintMeans(means, new PerpScores(scorer.Score(data)));
        var fitted = data.Subjects.Select(scorer.Reconstruct);
        if (call.GetValue(_reconstructed) is { } reconstructed)
            PerpOutput.PrintRecords(_terminal, reconstructed, data with { Times = scorer.Times }, fitted, stop);
    }

    private void PrintMeans(string path, PerpScores scores) =>
        ResultTable.Print(_terminal, path, ["Task", "Electrode", "term", "Mean", "APSD", "SE", "t", "N"], table =>
        {
            foreach (var (task, electrode, term, over) in scores.Means)
            {
                table.Text(task).Text(electrode).Text(term);
                table.Number(over.Mean).Number(over.Deviation).Number(over.Error).Number(over.T).Number(over.Count).EndRow();
            }
        });
}
