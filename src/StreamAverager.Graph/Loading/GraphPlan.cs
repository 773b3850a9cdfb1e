namespace StreamAverager.Graph;

/// <summary>A graph that has passed every check that needs no stream.</summary>
/// <param name="Boxes">Each box after those that it reads, and otherwise in the file's order.</param>
/// <param name="Text">The file as it was read.</param>
/// <param name="Overrides">The <c>--set</c> changes made to it.</param>
public sealed record GraphPlan(IReadOnlyList<BoxPlan> Boxes, string Text, IReadOnlyList<string> Overrides)
{
    /// <summary>What is legal but probably unwise, each with its place in the file.</summary>
    public IEnumerable<string> Warnings =>
        Boxes.SelectMany(box => box.Settings.Warnings(box), (box, doubt) => $"{box.PlaceOf(doubt.Setting)}: {box.Name}: {doubt.Message}");

    /// <summary>The file with the changes written into it, so that it gives this graph without them.</summary>
    internal string TextAsRun => GraphText.With(Text, Overrides);

    internal GraphLoader? Loader { get; init; }

    internal string Source { get; init; } = "";

    /// <summary>The same graph with more changes, as <c>--set</c> has them.</summary>
    /// <exception cref="Formats.InputException">It then has mistakes.</exception>
    public GraphPlan With(IEnumerable<string> overrides) =>
        (Loader ?? throw new InvalidOperationException("Only a graph from a GraphLoader can be changed."))
            .Parse(Text, Source, [.. Overrides, .. overrides]);
}

/// <summary>One box of a graph.</summary>
public sealed class BoxPlan
{
    internal BoxPlan(string name, BoxType type, BoxSettings settings, YamlMap yaml) =>
        (Name, Type, Settings, Yaml, Output) = (name, type, settings, yaml, settings.OutputKind ?? type.Output);

    /// <summary>Its name in the graph.</summary>
    public string Name { get; }

    /// <summary>Its <c>type</c>.</summary>
    public string TypeName => Type.Name;

    /// <summary>Whether an epoch that reaches it counts as averaged.</summary>
    public bool Averages => Type.Averages;

    /// <summary>What the graph says about it.</summary>
    public BoxSettings Settings { get; }

    /// <summary>What it reads, in the order of its settings.</summary>
    public IReadOnlyList<InputPlan> Inputs { get; internal set; } = [];

    internal BoxType Type { get; }

    /// <summary>Its settings as they are written.</summary>
    internal YamlMap Yaml { get; }

    /// <summary>The boxes that have it as an input.</summary>
    public IReadOnlyList<BoxPlan> Readers { get; internal set; } = [];

    /// <summary>How far its output trails the source of its first input.</summary>
    public SignalDelay Delay => Inputs is [{ From.Delay: var before }, ..]
        ? new(before.Least + Settings.HeldBack.Least, before.Most + Settings.HeldBack.Most)
        : Settings.HeldBack;

    /// <summary>What it gives out; <see cref="StreamKind.Any"/> while that is not known.</summary>
    public StreamKind Output { get; internal set; }

    /// <summary>The boxes whose signal or matrices reach it, each before those that it reads.</summary>
    public IEnumerable<BoxPlan> Upstream =>
        Inputs.Where(input => input.Kind != StreamKind.Markers).SelectMany(input => input.From.Upstream.Prepend(input.From));

    /// <summary>The files that its settings have it read.</summary>
    public IEnumerable<string> InputFiles => Type.Settings.Where(setting => setting.NamesFile)
        .Select(setting => setting.Property.GetValue(Settings))
        .OfType<string>()
        .Except(Settings.OutputFiles)
        .Select(path => Path.Combine(Settings.Folder, path));

    /// <summary>Whether a box downstream writes a file.</summary>
    public bool IsSaved => Readers.Any(reader => reader.Settings.OutputFiles.Any() || reader.IsSaved);

    /// <summary>Whether the graph gives a setting, and does not leave it at its default.</summary>
    public bool Gives(string setting) => Yaml[setting]?.Value is not (null or YamlScalar { Text: null });

    /// <summary>Where a setting such as <c>conditions.target</c> stands, or the nearest thing around it.</summary>
    internal Place PlaceOf(string setting)
    {
        var (place, map) = (Yaml.Place, (YamlMap?)Yaml);
        foreach (var key in setting.Split('.'))
        {
            if (map?[key] is not { } entry)
                break;
            (place, map) = (entry.Place, entry.Value as YamlMap);
        }

        return place;
    }
}

/// <summary>One input of a box.</summary>
/// <param name="Name">The input as the graph names it.</param>
/// <param name="From">The box that it comes from.</param>
/// <param name="Kind">What flows along it.</param>
public sealed record InputPlan(string Name, BoxPlan From, StreamKind Kind);
