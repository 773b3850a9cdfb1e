using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

/// <summary>Options that several of the perp commands have.</summary>
internal static class PerpOptions
{
    public const int MostComponents = 100;

    public static Option<string> Basis() =>
        new("--basis") { Description = "The CSV that 'perp fit' wrote, or one exported from R.", HelpName = "FILE", Required = true };

    public static Option<string> Truth() => File("--truth", "A known basis. Adds R2_pERP, the share of it that is recovered.");

    public static Option<string> File(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    public static Option<string[]> Repeated(string name, string placeholder, string description) =>
        new(name) { Description = $"{description} May be repeated.", HelpName = placeholder };

    public static Option<double?> Whole(string name, string description, int? fallback, int least, int most)
    {
        var wanted = Invariant($"a whole number from {least} to {most}");
        return CommonOptions.Number(name, "N", description, fallback, wanted, n => double.IsInteger(n) && n >= least && n <= most);
    }

    public static Option<double?> Seed(string description) => Whole("--seed", description, new PerpSettings().Seed, 0, int.MaxValue);

    public static double Number(this ParseResult call, Option<double?> option) => call.GetValue(option)!.Value;

    public static int Whole(this ParseResult call, Option<double?> option) => (int)call.Number(option);

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
    }
}

/// <summary>The arguments that name a study.</summary>
internal sealed class StudyOptions
{
    private readonly Argument<string[]> _paths = new("DATA")
    {
        Description = "A table with Task, Subject, Time and the electrodes; or ERP sets, one for each subject, or their folder.",
    };

    private readonly Option<string> _list = PerpOptions.File("--list", "A file with the path of an ERP set on each line.");
    private readonly Option<string[]> _tasks = PerpOptions.Repeated("--tasks", "TASK", "Read this task, and leave out those not named.");
    private readonly Option<string[]> _exclude = PerpOptions.Repeated("--exclude", "ELECTRODE", "Leave out this electrode.");
    private readonly Option<bool> _milliseconds = new("--milliseconds") { Description = "The table's Time is in milliseconds." };

    public StudyOptions(Command command)
    {
        command.Add(_paths);
        command.AddAll(_list, _tasks, _exclude, _milliseconds);
    }

    /// <summary>Reads the study, unless one of the command's <paramref name="outputs"/> would replace a file of it.</summary>
    public PerpData Read(ParseResult call, Terminal terminal, params IEnumerable<string?> outputs)
    {
        var input = new PerpInput(call.GetValue(_paths) ?? [])
        {
            List = call.GetValue(_list),
            Tasks = call.GetValue(_tasks) ?? [],
            Exclude = call.GetValue(_exclude) ?? [],
            Milliseconds = call.GetValue(_milliseconds),
        };
        var paths = input.Expand();
        foreach (var output in outputs)
            ResultTable.CheckApart(output, [input.List, .. paths, .. paths.Select(ErpSetFile.SidecarOf)]);

        var data = input.Read();
        terminal.Note($"Read {data}");
        foreach (var warning in data.Warnings)
            terminal.Warn(warning);
        return data;
    }
}

/// <summary>The options of the two PCA steps.</summary>
internal sealed class ReductionOptions
{
    private static readonly PerpSettings Defaults = new();

    private readonly Option<double?> _electrodes = Percent("--electrode-variance", "each subject's electrodes", Defaults.ElectrodeVariance);
    private readonly Option<double?> _subjects = Percent("--subject-variance", "all subjects", Defaults.SubjectVariance);
    private readonly Option<double?> _seed = PerpOptions.Seed("The same seed gives the same result.");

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
