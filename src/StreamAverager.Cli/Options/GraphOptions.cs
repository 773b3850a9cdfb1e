namespace StreamAverager.Cli;

/// <summary>The graph that a command works on: its file, its changes and its plug-ins.</summary>
internal sealed class GraphOptions
{
    private readonly Argument<string> _path = new("GRAPH") { Description = "The YAML file of the graph." };
    private readonly Option<string[]> _plugins = CommonOptions.Plugins();
    private readonly Option<string[]> _set =
        new("--set") { Description = "Change a setting of the graph. May be repeated.", HelpName = "box.key=value" };

    public GraphOptions(Command command)
    {
        command.Add(_path);
        command.AddAll(_set, _plugins);
    }

    public string PathIn(ParseResult call) => call.GetRequiredValue(_path);

    public GraphPlan Load(ParseResult call) =>
        new GraphLoader(Plugins.Catalog(call.GetValue(_plugins))).Load(PathIn(call), call.GetValue(_set) ?? []);
}
