using StreamAverager.Analysis;
using StreamAverager.Monitor;

namespace StreamAverager.Cli.Commands;

internal sealed class ReportCommand : Command
{
    private readonly Argument<string[]> _sets =
        new("SET") { Description = "ERP sets, ERPLAB .erp files or folders of them; or a table from 'mean'." };
    private readonly Option<string> _list = CommonOptions.List();
    private readonly Option<string> _locs = MonitorOptions.Locs();
    private readonly Option<bool> _weighted = new("--weighted") { Description = "In the grand average, weight each set by its epochs." };
    private readonly Option<bool> _excludeNull = new("--exclude-null") { Description = "In the grand average, leave out null bins." };
    private readonly Option<double?> _warnRejected = CommonOptions.Number(
        "--warn-rejected", "PERCENT", "Mark sets with more epochs rejected.", 25, "from 0 to 100", share => share is >= 0 and <= 100);

    private readonly ReportOutput _output;
    private readonly Terminal _terminal;

    public ReportCommand(Terminal terminal)
        : base("report", "Draw ERP sets in one HTML file: waveforms, scalp maps, counts and data quality.")
    {
        (_terminal, _output) = (terminal, new ReportOutput("report.html", terminal));
        Add(_sets);
        foreach (var option in new Option[] { _output.Option, _list, _locs, _weighted, _excludeNull, _warnRejected })
            Add(option);
        SetAction(Run);
    }

    private void Run(ParseResult call)
    {
        var (named, list) = (call.GetValue(_sets) ?? [], call.GetValue(_list));
        var paths = ErpSetPaths.Expand(named, list);
        OutputFile.Check(_output.PathIn(call), [.. paths, .. paths.Select(Sidecar.PathOf), list, call.GetValue(_locs)]);
        var options = new GrandAverageOptions
        {
            Weighted = call.GetValue(_weighted),
            ExcludeNull = call.GetValue(_excludeNull),
            WarnRejected = call.GetValue(_warnRejected)!.Value,
        };
        var report = Report.OfSets(paths, options, MonitorOptions.ReadLocs(call, _locs));
        _terminal.Warn(report.Warnings);
        _output.Write(call, report.Write);
    }
}
