using StreamAverager.Cli.Perp;

namespace StreamAverager.Cli.Commands;

internal sealed class PerpCommand : Command
{
    public PerpCommand(Terminal terminal) : base("perp", "Principal ERPs: a few waves that explain all subjects, tasks and electrodes.")
    {
        Add(new PerpSelectCommand(terminal));
        Add(new PerpFitCommand(terminal));
        Add(new PerpR2Command(terminal));
        Add(new PerpScoreCommand(terminal));
        Add(new PerpCompareCommand(terminal));
        Add(new PerpReportCommand(terminal));
        Add(new PerpSimulateCommand(terminal));
    }
}
