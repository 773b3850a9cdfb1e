using StreamAverager.OpenVibe;

namespace StreamAverager.Cli.Commands;

internal sealed class ImportCommand : Command
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "The XML file of an OpenViBE scenario." };
    private readonly Option<string> _output = new("--output", "-o") { Description = "Save the graph to this file.", HelpName = "GRAPH" };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace that file if it is there." };

    public ImportCommand(Terminal terminal) : base("import", "Turn an OpenViBE scenario into a commented graph.")
    {
        Add(_scenario);
        this.AddAll(_output, _overwrite);
        SetAction(call =>
        {
            var scenario = call.GetRequiredValue(_scenario);
            var graph = ScenarioImporter.Import(scenario, warning => terminal.Warn(warning));
            if (call.GetValue(_output) is not { } path || path is "-")
            {
                terminal.Out.Write(graph);
                return;
            }

            OutputFile.Check(path, scenario);
            CommonOptions.CheckNewGraph(path, call.GetValue(_overwrite));
            OutputFile.Save(path, text => text.Write(graph));
        });
    }
}
