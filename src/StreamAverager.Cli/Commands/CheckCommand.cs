namespace StreamAverager.Cli.Commands;

internal sealed class CheckCommand : Command
{
    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<string[]> _set = CommonOptions.Set();
    private readonly Option<string[]> _plugins = CommonOptions.Plugins();

    public CheckCommand(Terminal terminal) : base("check", "Report every mistake in a graph, without running it.")
    {
        Add(_graph);
        Add(_set);
        Add(_plugins);
        SetAction(call =>
        {
            var path = call.GetRequiredValue(_graph);
            var graph = new GraphLoader(Plugins.Catalog(call.GetValue(_plugins))).Load(path, call.GetValue(_set) ?? []);
            terminal.Out.WriteLine(Invariant($"{path} is a valid graph of {graph.Boxes.Count} boxes:"));
            foreach (var box in graph.Boxes)
            {
                var inputs = box.Inputs.Count == 0 ? "" : $" reads {string.Join(", ", box.Inputs.Select(input => input.Name))}";
                terminal.Out.WriteLine(Terminal.Printable($"  {box.Name} ({box.TypeName}){inputs}"));
            }

            terminal.Warn(graph.Warnings);
            if (!graph.Boxes.Any(box => box.Output == StreamKind.None))
                terminal.Error.WriteLine("warning: nothing is published or saved. Add an lsl-outlet or a csv-writer.");
        });
    }
}
