using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

internal sealed class PerpSelectCommand : Command
{
    private readonly Option<double?> _most =
        CommonOptions.Whole("--max-components", "The sweep runs from 1 to this.", PerpSweep.DefaultMost, 2, PerpOptions.MostComponents);

    private readonly Option<double?> _share = Fraction("--test-share", "The share of subjects to hold out. By default a third.", null);
    private readonly Option<double?> _gain = Fraction("--min-gain", "The R2 that a component must add.", PerpSweep.DefaultLeastGain);
    private readonly Option<string[]> _test = PerpOptions.Repeated("--test", "SUBJECT", "Hold out this subject, not a random share.");
    private readonly Option<string> _truth = PerpOptions.Truth(), _output = ResultTable.Output();
    private readonly StudyOptions _study;
    private readonly ReductionOptions _reduction;
    private readonly Terminal _terminal;

    public PerpSelectCommand(Terminal terminal) : base("select", "Choose the number of components by R2 on held-out subjects.")
    {
        this.AddAll(_most, _share, _test, _gain, _truth, _output);
        (_terminal, _reduction, _study) = (terminal, new ReductionOptions(this), new StudyOptions(this));
        SetAction((call, stop) => Task.Run(() => Select(call, stop), stop));
    }

    private static Option<double?> Fraction(string name, string description, double? fallback) =>
        CommonOptions.Number(name, "X", description, fallback, "a number between 0 and 1", x => x is > 0 and < 1);

    private void Select(ParseResult call, CancellationToken stop)
    {
        var (path, named, settings) = (call.GetValue(_output), call.GetValue(_test) ?? [], _reduction.Read(call));
        if (named.Length > 0 && call.GetValue(_share) is not null)
            throw new InputException("--test and --test-share both choose the subjects to hold out. Give one of them.");
        OutputFile.Check(path, call.GetValue(_truth));
        var truth = call.GetValue(_truth) is { } known ? PerpBasisFile.Read(known) : null;
        var data = _study.Read(call, _terminal, path);

        var share = call.GetValue(_share) ?? PerpSweep.DefaultTestShare;
        var test = named.Length > 0 ? [.. named.Distinct()] : PerpSweep.Split(data, settings.Seed, share);
        _terminal.Note($"Holding out {Spelling.List(test)}");
        var sweep = PerpSweep.Run(data, test, settings, call.Whole(_most), _terminal.Progress(stop));
        var chosen = sweep.LevelsOffAt(call.Number(_gain));
        Print(path, sweep, chosen, truth);

        if (chosen is { } count)
            _terminal.Note(Invariant($"R2 levels off at {sweep.Points[count - 1].Test:0.000} with --components {count}."));
        else if (sweep.Points[^1].Gain < call.Number(_gain))
            _terminal.Warn("No component adds as much as --min-gain on the held-out subjects.");
        else if (sweep.Points.Count < call.Whole(_most))
            _terminal.Warn("R2 still rises at the last component that the PCA steps leave. Raise their thresholds.");
        else
            _terminal.Warn("R2 still rises at the end of the sweep. Raise --max-components.");
    }

    private void Print(string? path, PerpSweep sweep, int? chosen, PerpBasis? truth)
    {
        var recovered = truth is null
            ? null
            : sweep.Points.Select(point => new PerpScorer(point.Basis, point.Basis.Times!).Recovered(truth)).ToList();
        string[] columns = ["pERPs", "R2", "gain", "R2_train", "R2_all", "chosen"];
        ResultTable.Print(_terminal, path, truth is null ? columns : [.. columns, "R2_pERP"], table =>
        {
            foreach (var (i, point) in sweep.Points.Index())
            {
                table.Number(point.Components).Number(point.Test).Number(point.Gain).Number(point.Training).Number(point.All);
                table.Text(point.Components == chosen ? "*" : "");
                if (recovered is not null)
                    table.Number(recovered[i]);
                table.EndRow();
            }
        });
    }
}
