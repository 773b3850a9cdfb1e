using StreamAverager.Analysis;
using StreamAverager.Monitor;

namespace StreamAverager.Cli.Perp;

internal sealed class PerpReportCommand : Command
{
    private readonly Option<string> _basis = PerpOptions.Basis(), _locs = MonitorOptions.Locs();
    private readonly Option<string> _groups = CommonOptions.File("--groups", "A table with the columns Subject and Group.");
    private readonly Option<string> _sweep = CommonOptions.File("--sweep", "The table that 'perp select' wrote. By default, sweep again.");
    private readonly ReportOutput _output;
    private readonly ReductionOptions _reduction;
    private readonly StudyOptions _study;
    private readonly Terminal _terminal;

    public PerpReportCommand(Terminal terminal) : base("report", "Explore components, scores and contrasts in one HTML file.")
    {
        (_terminal, _output) = (terminal, new ReportOutput("perp-report.html", terminal));
        this.AddAll(_basis, _output.Option, _groups, _sweep, _locs);
        (_reduction, _study) = (new ReductionOptions(this), new StudyOptions(this));
        SetAction((call, stop) => Task.Run(() => Run(call, stop), stop));
    }

    private void Run(ParseResult call, CancellationToken stop)
    {
        OutputFile.Check(_output.PathIn(call), new[] { _basis, _groups, _sweep, _locs }.Select(call.GetValue));
        var (basis, locs) = (PerpBasisFile.Read(call.GetValue(_basis)!), MonitorOptions.ReadLocs(call, _locs));
        var groups = call.GetValue(_groups) is { } members ? SubjectGroups.Read(members) : null;
        var data = _study.Read(call, _terminal, _output.PathIn(call));

        var report = Report.OfPerps(data, basis, groups, locs, call.GetValue(_sweep), _reduction.Read(call), _terminal.Progress(stop));
        _output.Write(call, report.Write);
    }
}
