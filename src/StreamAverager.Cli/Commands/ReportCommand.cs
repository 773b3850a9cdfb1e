using StreamAverager.Analysis;
using StreamAverager.Monitor;

namespace StreamAverager.Cli.Commands;

internal sealed class ReportCommand : Command
{
    private readonly Option<bool> _weighted = new("--weighted") { Description = "In the grand average, weight each set by its epochs." };
    private readonly Option<bool> _excludeNull = new("--exclude-null") { Description = "In the grand average, leave out null bins." };
    private readonly Option<double?> _warnRejected = CommonOptions.Number(
        "--warn-rejected", "PERCENT", "Mark sets with more epochs rejected.", 25, "from 0 to 100", share => share is >= 0 and <= 100);

    private readonly Option<bool> _missingChannels = SetOptions.MissingChannels();
    private readonly SetOptions _sets;
    private readonly TestOptions _test;
    private readonly ReportOutput _output;
    private readonly Terminal _terminal;

    public ReportCommand(Terminal terminal)
        : base("report", "Draw ERP sets in one HTML file: waveforms, scalp maps, counts and data quality.")
    {
        (_terminal, _output) = (terminal, new ReportOutput("report.html", terminal));
        _sets = new SetOptions(this, description: "ERP sets, .erp or -ave.fif files or folders of them; or a table from 'mean'.");
        this.AddAll(_output.Option, _weighted, _excludeNull, _missingChannels, _warnRejected);
        _test = new TestOptions(
            this, "Draw a wave such as \"target - standard\", and mark its clusters as 'test' finds them.", isRequired: false);
        SetAction((call, stop) => Task.Run(() => Run(call, stop), stop));
    }

    private void Run(ParseResult call, CancellationToken stop)
    {
        var paths = _sets.Paths(call, _terminal);
        OutputFile.Check(_output.PathIn(call), [.. _sets.FilesOf(call, paths), .. paths.Select(Sidecar.PathOf), _test.FileIn(call)]);
        var options = new GrandAverageOptions
        {
            Weighted = call.GetValue(_weighted),
            ExcludeNull = call.GetValue(_excludeNull),
            AllowMissingChannels = call.GetValue(_missingChannels),
            WarnRejected = call.Number(_warnRejected),
        };
        var report = Report.OfStudy(paths, _sets.Read(call, options.SkipsNull), options, _test.Read(call), stop);
        _terminal.Warn(report.Warnings);
        _output.Write(call, report.Write);
    }
}
