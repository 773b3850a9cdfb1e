using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

/// <summary>The options of the two PCA steps.</summary>
internal sealed class ReductionOptions
{
    private static readonly PerpSettings Defaults = new();

    private readonly Option<double?> _electrodes = Percent("--electrode-variance", "each subject's electrodes", Defaults.ElectrodeVariance);
    private readonly Option<double?> _subjects = Percent("--subject-variance", "all subjects", Defaults.SubjectVariance);
    private readonly Option<double?> _seed = CommonOptions.Seed("result");

    public ReductionOptions(Command command) => command.AddAll(_electrodes, _subjects, _seed);

    public PerpSettings Read(ParseResult call) =>
        new() { ElectrodeVariance = call.Number(_electrodes), SubjectVariance = call.Number(_subjects), Seed = call.Whole(_seed) };

    // 0.8 is far more likely a slip for 80 than a wish for one component.
    private static Option<double?> Percent(string name, string across, double fallback)
    {
        var description = $"The variance that the PCA across {across} keeps.";
        return CommonOptions.Number(name, "PERCENT", description, fallback, "a percentage above 1, such as 80", p => p is > 1 and <= 100);
    }
}
