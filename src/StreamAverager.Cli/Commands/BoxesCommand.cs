namespace StreamAverager.Cli.Commands;

internal sealed class BoxesCommand : Command
{
    private readonly Argument<string?> _type =
        new("TYPE") { Description = "Show the settings of this type.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _markdown = new("--markdown") { Description = "Print the reference page of all types." };
    private readonly Option<bool> _schema = new("--schema") { Description = "Print the JSON Schema of graphs, for editors." };
    private readonly Option<string[]> _plugins = CommonOptions.Plugins();

    public BoxesCommand(Terminal terminal) : base("boxes", "List the types of box, or the settings of one.")
    {
        Add(_type);
        this.AddAll(_markdown, _schema, _plugins);
        SetAction(call =>
        {
            var catalog = Plugins.Catalog(call.GetValue(_plugins));
            if (call.GetValue(_markdown))
                BoxReference.WriteMarkdown(catalog, terminal.Out);
            else if (call.GetValue(_schema))
                terminal.Out.Write(GraphSchema.Of(catalog));
            else if (call.GetValue(_type) is { } name)
                BoxReference.WriteSettings(catalog, name, terminal.Out);
            else
                BoxReference.WriteList(catalog, terminal.Out);
        });
    }
}
