using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

internal sealed class PerpFitCommand : Command
{
    private static readonly PerpSettings Defaults = new();

    private readonly Option<double?> _components =
        CommonOptions.Whole("--components", "How many to estimate.", null, 1, PerpOptions.MostComponents);

    private readonly Option<double?> _starts = CommonOptions.Whole("--starts", "Random starts of the ICA.", Defaults.Starts, 1, 1000);
    private readonly Option<double?> _iterations =
        CommonOptions.Whole("--max-iterations", "When one start gives up.", Defaults.MaxIterations, 1, 1_000_000);

    private readonly Option<string> _output = ResultTable.Output();
    private readonly StudyOptions _study;
    private readonly ReductionOptions _reduction;
    private readonly Terminal _terminal;

    public PerpFitCommand(Terminal terminal) : base("fit", "Estimate principal ERPs.")
    {
        _components.Required = true;
        _output.Description = "Save the basis as CSV, with a JSON beside it that says how it was fitted.";
        this.AddAll(_components, _output, _starts, _iterations);
        (_terminal, _reduction, _study) = (terminal, new ReductionOptions(this), new StudyOptions(this));
        SetAction((call, stop) => Task.Run(() => Fit(call, stop), stop));
    }

    private static string? SidecarFor(string? path)
    {
        if (path is null or "" or "-" || OutputFile.IsDevice(path))
            return null;
        var sidecar = Sidecar.PathOf(path);
        if (sidecar.Equals(path, StringComparison.OrdinalIgnoreCase))
            throw new InputException("-o names the CSV, and the JSON goes beside it. End it with .csv.");
        PerpBasisFile.Json.CheckRoomAt(sidecar);
        return sidecar;
    }

    private void Fit(ParseResult call, CancellationToken stop)
    {
        var (path, components) = (call.GetValue(_output), call.Whole(_components));
        var sidecar = SidecarFor(path);
        var settings = _reduction.Read(call) with { Starts = call.Whole(_starts), MaxIterations = call.Whole(_iterations) };
        var reduction = new PerpReduction(_study.Read(call, _terminal, path), settings, _terminal.Progress(stop));
        var fit = PerpFit.Of(reduction, components, stop);

        PerpOutput.PrintBasis(_terminal, path, fit.Basis);
        if (sidecar is not null)
            PerpSidecar.Write(sidecar, fit);
        _terminal.Note(fit.Convergence.Summary());
        if (fit.Convergence.Doubt() is { } doubt)
            _terminal.Warn(doubt);
    }
}
