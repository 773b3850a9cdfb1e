namespace StreamAverager.Cli.Commands;

internal sealed class CheckCommand : Command
{
    public CheckCommand(Terminal terminal) : base("check", "Report every mistake in a graph, without running it.")
    {
        var options = new GraphOptions(this);
        SetAction(call =>
        {
            var graph = options.Load(call);
            terminal.Out.WriteLine(Invariant($"{options.PathIn(call)} is a valid graph of {graph.Boxes.Count} boxes:"));
            foreach (var box in graph.Boxes)
            {
                var inputs = box.Inputs.Count == 0 ? "" : $" reads {string.Join(", ", box.Inputs.Select(input => input.Name))}";
                terminal.Out.WriteLine(Terminal.Printable($"  {box.Name} ({box.TypeName}){inputs}"));
            }

            terminal.Warn(graph.Warnings);
            if (!graph.Boxes.Any(box => box.Output == StreamKind.None))
                terminal.Warn("nothing is published or saved. Add an lsl-outlet or a csv-writer.");
        });
    }
}
