using StreamAverager.Analysis;
using StreamAverager.Numerics;

namespace StreamAverager.Cli.Commands;

internal sealed class OutliersCommand : Command
{
    private static readonly OutlierRule Defaults = new();

    private readonly ChoiceOption<OutlierMethod> _method = new("--method", "The rule.");
    private readonly Option<double?> _kIqr = Multiple("--k-iqr", "For iqr: how many IQRs beyond the hinges.", Defaults.KIqr);
    private readonly Option<double?> _kMad = Multiple("--k-mad", "For hampel: how many unscaled MADs from the median.", Defaults.KMad);

    private readonly Option<double?> _p = CommonOptions.Number(
        "--p", "P", "For percentile: the upper quantile. The lower is 1 - P.", Defaults.P, "from 0.5 to 1", p => p is >= 0.5 and <= 1);

    private readonly Option<string> _time = new("--time") { Description = "Look only at the times from A to B.", HelpName = "A:B" };
    private readonly Option<string> _points = CommonOptions.File("--points", "Save the flagged rows as CSV.");
    private readonly Option<string> _output = ResultTable.Output();
    private readonly TableOptions _input;
    private readonly Terminal _terminal;

    public OutliersCommand(Terminal terminal) : base("outliers", "Count each epoch's outliers among the epochs of a long table of EEG.")
    {
        (_terminal, _input) = (terminal, new TableOptions(this));
        this.AddAll(_method, _kIqr, _kMad, _p, _time, _points, _output);
        SetAction((call, stop) => Task.FromResult(Run(call, stop)));
    }

    private static Option<double?> Multiple(string name, string description, double fallback) =>
        CommonOptions.Number(name, "K", description, fallback, "0 or more", k => double.IsFinite(k) && k >= 0);

    private static void AddRows(EegTable table, ResultTable result)
    {
        foreach (var row in table.Rows)
        {
            foreach (var column in table.Cells)
                result.Text(column.Text(row));
            result.EndRow();
        }
    }

    private int Run(ParseResult call, CancellationToken stop)
    {
        var (output, points) = (call.GetValue(_output), call.GetValue(_points));
        OutputFile.Check(output, [.. _input.FilesIn(call), points]);
        OutputFile.Check(points, _input.FilesIn(call));
        var rule = new OutlierRule(call.GetValue(_method), call.Number(_kIqr), call.Number(_kMad), call.Number(_p));
        var (table, amplitude) = _input.Read(call, stop);
        if (call.GetValue(_time) is { } times)
            table = table.Where(table.AxisName, times);

        var outliers = TableOutliers.Of(table, rule, amplitude);
        if (points is not null)
            ResultTable.Print(_terminal, points, table.Columns, result => AddRows(outliers.Points, result));
        ResultTable.Print(_terminal, output, [.. outliers.KeyColumns, "count"], result =>
        {
            foreach (var epoch in outliers.Epochs)
                result.Texts(epoch.Keys).Number(epoch.Count).EndRow();
        });
        _terminal.Warn(outliers.Warnings.Concat(UnusedOptions(call, rule.Method)));
        return App.Success;
    }

    private IEnumerable<string> UnusedOptions(ParseResult call, OutlierMethod chosen)
    {
        var owners = new[] { (_kIqr, OutlierMethod.Iqr), (_kMad, OutlierMethod.Hampel), (_p, OutlierMethod.Percentile) };
        foreach (var (option, method) in owners)
        {
            if (method != chosen && call.Has(option))
                yield return $"{option.Name} has no effect without --method {Spelling.Snake(method)}.";
        }
    }
}
