using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

internal sealed class PerpSimulateCommand : Command
{
    private const int PointsPerComponent = 8;

    private readonly Option<double?> _subjects = CommonOptions.Whole("--subjects", "How many subjects.", 24, 1, 1_000_000);
    private readonly Option<double?> _tasks = CommonOptions.Whole("--tasks", "How many tasks.", 3, 1, Limits.Conditions);
    private readonly Option<double?> _electrodes = CommonOptions.Whole("--electrodes", "How many electrodes.", 12, 1, Limits.Channels);
    private readonly Option<double?> _points =
        CommonOptions.Whole("--points", "Points in the one second.", 384, PointsPerComponent, 100_000);
    private readonly Option<double?> _components =
        CommonOptions.Whole("--components", "How many true components.", 5, 1, PerpOptions.MostComponents);

    private readonly Option<double?> _seed = CommonOptions.Seed("data");
    private readonly Option<double?> _noise = CommonOptions.Number(
        "--noise", "X", "The noise's variance over the signal's.", 0.5, "a number from 0 to 1000", x => x is >= 0 and <= 1000);

    private readonly Option<string> _sets =
        new("--sets") { Description = "Save an ERP set for each subject in place of the table.", HelpName = "FOLDER" };

    private readonly Option<string> _truth = CommonOptions.File("--truth", "Also save the true basis.");
    private readonly Option<string> _groups = CommonOptions.File("--groups", "Also save two groups, which differ only by chance.");
    private readonly Option<string> _output = ResultTable.Output();
    private readonly Terminal _terminal;

    public PerpSimulateCommand(Terminal terminal) : base("simulate", "Draw a study from known principal ERPs.")
    {
        _terminal = terminal;
        this.AddAll(_subjects, _tasks, _electrodes, _points, _components, _noise, _seed, _output, _sets, _truth, _groups);
        SetAction((call, stop) => Task.Run(() => Simulate(call, stop), stop));
    }

    private PerpSimulation Plan(ParseResult call)
    {
        var (tasks, electrodes) = (call.Whole(_tasks), call.Whole(_electrodes));
        var (points, components) = (call.Whole(_points), call.Whole(_components));
        if (points < PointsPerComponent * components)
            throw new InputException(Invariant($"For {components} components, raise --points to {PointsPerComponent * components}."));
        if ((double)tasks * electrodes * points > Limits.MatrixValues)
            throw new InputException(Invariant($"--tasks × --electrodes × --points may be at most {Limits.MatrixValues:N0}."));
        return new(call.Whole(_subjects), tasks, electrodes, points, components) { Seed = call.Whole(_seed), Noise = call.Number(_noise) };
    }

    private void Simulate(ParseResult call, CancellationToken stop)
    {
        var (path, truth, groups, simulation) = (call.GetValue(_output), call.GetValue(_truth), call.GetValue(_groups), Plan(call));
        OutputFile.Check(path, truth, groups);
        OutputFile.Check(truth, groups);
        var study = new PerpData(simulation.Axis.Points, simulation.Tasks, simulation.Electrodes, []);
        if (call.GetValue(_sets) is not { } folder)
            PerpOutput.PrintRecords(_terminal, path, study, simulation.Draw(), stop);
        else if (path is null)
            simulation.SaveSets(folder, stop);
        else
            throw new InputException("-o saves a table and --sets saves ERP sets. Give one of them.");

        if (truth is not null)
            PerpOutput.PrintBasis(_terminal, truth, simulation.Truth());
        if (groups is not null)
        {
            ResultTable.Print(_terminal, groups, ["Subject", "Group"], table =>
            {
                foreach (var (subject, group) in simulation.Groups)
                    table.Text(subject).Text(group).EndRow();
            });
        }
    }
}
