using StreamAverager.Analysis;

namespace StreamAverager.Cli.Perp;

/// <summary>The arguments that name a study.</summary>
internal sealed class StudyOptions
{
    private readonly Argument<string[]> _paths = new("DATA")
    {
        Description = "A table with Task, Subject, Time and the electrodes; or ERP sets, one for each subject, or their folder.",
    };

    private readonly Option<string> _list = CommonOptions.List();
    private readonly Option<string[]> _tasks = PerpOptions.Repeated("--task", "T", "Read this task, and leave out those not named.");
    private readonly Option<string[]> _exclude = PerpOptions.Repeated("--exclude", "E", "Leave out this electrode.");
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
            OutputFile.Check(output, [input.List, .. paths, .. paths.Select(Sidecar.PathOf)]);

        var data = input.Read();
        terminal.Note($"Read {data}");
        terminal.Warn(data.Warnings);
        return data;
    }
}
