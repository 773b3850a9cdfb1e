using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace StreamAverager.Cli;

/// <summary>The help: the commands by task, and for each command the usual page with an example.</summary>
internal sealed class Help(HelpAction usual) : SynchronousCommandLineAction
{
    /// <summary>Each example begins with its command, which it places under its task.</summary>
    public static IReadOnlyList<(string Task, string[] Examples)> Tasks { get; } =
    [
        ("Try it", ["demo --duration 30", "simulate --channels 16", "play raw.xdf --speed 10 --wait"]),
        ("Set up the lab", ["streams", "init --from-streams", "check graph.yaml", "boxes filter", "import scenario.xml -o graph.yaml"]),
        ("Run a participant", ["run graph.yaml --session sub-01 --monitor", "info sub-01/raw.xdf", "report sub-01/erp.csv -o report.html"]),
        ("Analyse a study",
        [
            "batch graph.yaml sub-01 sub-02 -o study",
            "merge run-1/erp.csv run-2/erp.csv -o sub-01.csv",
            "grand-average study -o grand.csv",
            "measure study --kind mean_amplitude --channels Pz --start 0.3 --end 0.6",
            "test study --of \"target - standard\"",
            "convert sub-01/erp.csv -o sub-01-ave.fif",
            "mean epochs.csv --baseline -0.2:0",
            "outliers epochs.csv --method hampel",
            "perp fit study --components 5 -o basis.csv",
            "perp select study",
            "perp r2 study --basis basis.csv",
            "perp score study --basis basis.csv -o scores.csv",
            "perp compare scores.csv --task target --task standard --paired",
            "perp report study --basis basis.csv -o perp.html",
            "perp simulate --subjects 24 -o study.csv",
        ]),
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Help((HelpAction)option.Action!);
    }

    /// <summary>The words of a call that name its command, after the program's name.</summary>
    public static List<string> PathOf(ParseResult call)
    {
        var path = new List<string>();
        for (var step = call.CommandResult; step.Parent is System.CommandLine.Parsing.CommandResult parent; step = parent)
            path.Insert(0, step.Command.Name);
        return path;
    }

    public override int Invoke(ParseResult parseResult)
    {
        var (output, path) = (parseResult.InvocationConfiguration.Output, PathOf(parseResult));
        if (path is [])
        {
            WriteOverview(parseResult.CommandResult.Command, output);
            return App.Success;
        }

        usual.Invoke(parseResult);
        var example = Tasks.SelectMany(task => task.Examples).First(example => example.Split(' ').Take(path.Count).SequenceEqual(path));
        output.WriteLine($"Example:{output.NewLine}  streamavg {example}");
        return App.Success;
    }

    private static void WriteOverview(Command root, TextWriter output)
    {
        output.WriteLine(root.Description);
        output.WriteLine($"{output.NewLine}Usage: streamavg COMMAND [options]");
        var width = root.Subcommands.Max(command => command.Name.Length);
        foreach (var (task, examples) in Tasks)
        {
            output.WriteLine($"{output.NewLine}{task}:");
            foreach (var name in examples.Select(example => example.Split(' ')[0]).Distinct())
                output.WriteLine($"  {name.PadRight(width)}  {root.Subcommands.Single(command => command.Name == name).Description}");
        }

        output.WriteLine(
            $"{output.NewLine}'streamavg COMMAND --help' gives its options and an example, and 'streamavg --version' the version.");
    }
}
