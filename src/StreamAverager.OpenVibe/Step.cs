namespace StreamAverager.OpenVibe;

/// <summary>What the translation of one OpenViBE box has to hand: its inputs and settings, and its section of the graph.</summary>
internal sealed class Step(ScenarioImporter importer, ScenarioBox box)
{
    public ScenarioBox Box => box;

    public BoxClass Class => (BoxClass)box.ClassId;

    public ScenarioImporter Importer => importer;

    public GraphDraft.Section Section { get; } = new($"\"{Yaml.OneLine(box.Name)}\"");

    /// <summary>Read on first use, so that a settings file is mentioned only where it matters.</summary>
    public StepSettings Settings => field ??= new StepSettings(this);

    /// <summary>What reaches the first input that carries data; null if nothing does.</summary>
    public Flow? Data => AllData.FirstOrDefault();

    public IEnumerable<Flow> AllData => Inputs(ScenarioImporter.IsData);

    public Flow? Markers => Inputs(type => type == ScenarioStream.Stimulations).FirstOrDefault();

    public void Note(string text) => AddOnce(Section.Notes, text);

    public void Warn(string text) => AddOnce(Section.Warnings, text);

    /// <summary>Leaves a processing box out, and says so.</summary>
    public Flow PassOver(Flow input, string why)
    {
        Warn($"{why} It is left out: what follows gets its input unchanged, so the results differ from OpenViBE's.");
        return input;
    }

    /// <summary>Adds a box that reads <paramref name="input"/>, and gives its output, of the same kind.</summary>
    public Flow Add(string name, string type, Flow input, params (string Key, object? Value)[] settings) =>
        Add(name, type, input, input.Kind, settings);

    public Flow Add(string name, string type, Flow input, FlowKind gives, params (string Key, object? Value)[] settings)
    {
        var output = input with { Box = AddBox(name, type, [("input", input.Box), .. settings]), Kind = gives };
        importer.LooseEnds.Remove(input.Box);
        importer.LooseEnds[output.Box] = (this, output);
        return output;
    }

    public void AddSink(string name, string type, Flow input, params (string Key, object? Value)[] settings) =>
        importer.LooseEnds.Remove(Add(name, type, input, settings).Box);

    /// <summary>Adds a box and gives its name.</summary>
    public string AddBox(string name, string type, params (string Key, object? Value)[] settings)
    {
        name = importer.NameBox(name);
        Section.Boxes.AddRange(Yaml.Map(name, [("type", type), .. settings]));
        return name;
    }

    private static void AddOnce(List<string> remarks, string text)
    {
        if (!remarks.Contains(text))
            remarks.Add(text);
    }

    private IEnumerable<Flow> Inputs(Func<ScenarioStream, bool> wanted) =>
        box.Links.OrderBy(link => link.Key)
            .Where(link => wanted(link.Value.Type)).Select(link => importer.FlowOf(link.Value)).OfType<Flow>();
}
