using StreamAverager.Cli.Importing;

namespace StreamAverager.Cli.Commands;

internal sealed class ImportCommand : Command
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "The XML file of an OpenViBE scenario." };
    private readonly Option<string> _output = new("--output", "-o") { Description = "Save the graph to this file.", HelpName = "GRAPH" };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace that file if it is there." };

    public ImportCommand(Terminal terminal) : base("import", "Turn an OpenViBE scenario into a commented graph.")
    {
        Add(_scenario);
        Add(_output);
        Add(_overwrite);
        SetAction(call =>
        {
            var scenario = call.GetRequiredValue(_scenario);
            var draft = ScenarioImporter.Import(scenario);
            terminal.Warn(draft.Warnings);

            var graph = draft.ToCheckedYaml(scenario);
            if (call.GetValue(_output) is not { } path || path is "-")
            {
                terminal.Out.Write(graph);
                return;
            }

            ResultFile.Check(path, scenario);
            NewGraphFile.Save(path, graph, call.GetValue(_overwrite));
        });
    }
}
