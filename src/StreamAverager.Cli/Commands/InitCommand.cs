using StreamAverager.Boxes;

namespace StreamAverager.Cli.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string?> _example = new("EXAMPLE") { Description = "The example to write.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _fromStreams =
        new("--from-streams") { Description = "Write a graph for the streams now on the network." };
    private readonly Option<double?> _duration = CommonOptions.Duration("How many seconds to listen for marker codes.", 10);
    private readonly Option<string> _input = new("--input") { Description = "Write a graph for a recording.", HelpName = "RECORDING" };
    private readonly Option<string> _signal =
        new("--signal") { Description = "Among several signals: the name, source id or host of the EEG.", HelpName = "NAME" };
    private readonly Option<string> _markers =
        new("--markers") { Description = "Among several sources of markers: the stream or channel with the trials.", HelpName = "NAME" };
    private readonly Option<bool> _overwrite = new("--overwrite") { Description = "Replace the file if it is there." };
    private readonly Terminal _terminal;

    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "The file to write, or - for standard output. By default EXAMPLE.yaml or graph.yaml.",
        HelpName = "GRAPH",
    };

    public InitCommand(Terminal terminal)
        : base("init", "List or write the example graphs, or write one for the streams seen or a recording.")
    {
        _terminal = terminal;
        Add(_example);
        this.AddAll(_fromStreams, _input, _signal, _markers, _duration, _output, _overwrite);
        SetAction(InitAsync);
    }

    private async Task InitAsync(ParseResult call, CancellationToken stop)
    {
        var (named, input) = (call.GetValue(_example), call.GetValue(_input));
        if (input is null && File.Exists(named) && Path.GetExtension(named) is not ("" or ".yaml"))
            (named, input) = (null, named);
        var example = Path.GetFileNameWithoutExtension(named);
        var isDrafted = input is not null || call.GetValue(_fromStreams);
        if (example is not null && isDrafted)
            throw new InputException("Name an example or use --from-streams or --input, not both.");
        if (!isDrafted && (call.Has(_signal) || call.Has(_markers)))
            throw new InputException("--signal and --markers choose among streams. Add --from-streams, or --input with a recording.");
        if (example is null && !isDrafted)
        {
            List();
            return;
        }

        var path = call.GetValue(_output) ?? $"{example ?? "graph"}.yaml";
        OutputFile.Check(path);
        CommonOptions.CheckNewGraph(path, call.GetValue(_overwrite));
        var draft = new StreamGraph(text => _terminal.Warn(text)) { Signal = call.GetValue(_signal), Markers = call.GetValue(_markers) };
        var graph = example is not null ? Examples.Read(example)
            : input is not null ? draft.FromRecording(input, call.Has(_duration) ? call.Number(_duration) : null, stop)
            : await draft.FromNetworkAsync(
                LslOption.Open(_terminal).Config, TimeSpan.FromSeconds(call.Number(_duration)), _terminal.Note, stop);
        if (path is "-")
        {
            _terminal.Out.Write(graph);
            return;
        }

        // The schema may be one that the user made with plug-ins.
        var schema = Path.Combine(Path.GetDirectoryName(path) ?? "", GraphSchema.FileName);
        OutputFile.Save(path, text => text.Write($"# yaml-language-server: $schema={GraphSchema.FileName}\n{graph}"));
        if (!File.Exists(schema))
            OutputFile.Save(schema, text => text.Write(GraphSchema.Of(BuiltInBoxes.Catalog)));
        _terminal.Out.WriteLine($"Wrote {path}, with {GraphSchema.FileName} beside it for your editor. Next: streamavg run {path}"
            + (input is null ? "" : $" --input {input}"));
    }

    private void List()
    {
        var width = Examples.Names.Max(name => name.Length);
        foreach (var name in Examples.Names)
            _terminal.Out.WriteLine($"{name.PadRight(width)}  {Examples.Read(name).Split('\n')[0].TrimStart('#').Trim()}");
        _terminal.Out.WriteLine(
            "\nWrite one with 'streamavg init NAME', or use 'streamavg init --from-streams' or 'streamavg init --input RECORDING'.");
    }
}
