using StreamAverager.Analysis;

namespace StreamAverager.Cli;

/// <summary>The options of a cluster test.</summary>
internal sealed class TestOptions
{
    private readonly Option<string> _of = new("--of") { HelpName = "FORMULA" };
    private readonly WindowOptions _window = new("The channels to test. By default all of the scalp.");
    private readonly Option<string> _groups = CommonOptions.File("--groups", "Compare two groups. The table has subject and group.");

    private readonly Option<string[]> _group =
        new("--group") { Description = "Two groups to compare, or one to stay within. May be repeated.", HelpName = "G" };

    private readonly Option<double?> _permutations = CommonOptions.Whole(
        "--permutations", "How many to draw. If there are no more, all are used.", new ClusterOptions("").Permutations, 2, 10_000_000);

    private readonly Option<double?> _seed = CommonOptions.Seed("permutations");

    public TestOptions(Command command, string description, bool isRequired)
    {
        (_of.Description, _of.Required) = (description, isRequired);
        command.AddAll([_of, .. Details]);
    }

    private Option[] Details => [.. _window.All, _groups, _group, _permutations, _seed];

    public string? FileIn(ParseResult call) => call.GetValue(_groups);

    /// <summary>Null if no test is asked for.</summary>
    public ClusterOptions? Read(ParseResult call)
    {
        if (call.GetValue(_of) is not { } formula)
        {
            return Array.Find(Details, call.Has) is { } idle
                ? throw new InputException($"{idle.Name} is for a cluster test. Add what to test, as in --of \"target - standard\".")
                : null;
        }

        return new(formula)
        {
            Channels = _window.Channels(call),
            Start = call.GetValue(_window.Start),
            End = call.GetValue(_window.End),
            Groups = FileIn(call) is { } groups ? SubjectGroups.Read(groups) : null,
            GroupNames = call.GetValue(_group) ?? [],
            Permutations = call.Whole(_permutations),
            Seed = call.Whole(_seed),
        };
    }
}
