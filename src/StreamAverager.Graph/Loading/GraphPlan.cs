namespace StreamAverager.Graph;

/// <summary>A graph that has passed every check that needs no stream.</summary>
/// <param name="Boxes">Each box after those that it reads, and otherwise in the file's order.</param>
/// <param name="Text">The file as it was read.</param>
/// <param name="Overrides">The <c>--set</c> changes made to it.</param>
internal sealed record GraphPlan(IReadOnlyList<BoxPlan> Boxes, string Text, IReadOnlyList<string> Overrides)
{
    /// <summary>What is legal but probably unwise, each with its place in the file.</summary>
    public IEnumerable<string> Warnings =>
        Boxes.SelectMany(box => box.Settings.Warnings(box), (box, doubt) => $"{box.PlaceOf(doubt.Setting)}: {box.Name}: {doubt.Message}");
}

/// <summary>One box of a graph.</summary>
internal sealed class BoxPlan(string name, BoxType type, BoxSettings settings, YamlMap yaml)
{
    public string Name => name;

    public BoxType Type => type;

    public BoxSettings Settings => settings;

    public List<InputPlan> Inputs { get; } = [];

    /// <summary>The boxes that have it as an input.</summary>
    public List<BoxPlan> Readers { get; } = [];

    /// <summary>How far its output trails the source of its first input.</summary>
    public SignalDelay Delay => Inputs is [{ From.Delay: var before }, ..]
        ? new(before.Least + settings.HeldBack.Least, before.Most + settings.HeldBack.Most)
        : settings.HeldBack;

    /// <summary>What it gives out; <see cref="StreamKind.Any"/> while that is not known.</summary>
    public StreamKind Output { get; set; } = settings.Output ?? type.Output;

    /// <summary>Where a setting such as <c>conditions.target</c> stands, or the nearest thing around it.</summary>
    public Place PlaceOf(string setting)
    {
        var (place, map) = (yaml.Place, (YamlMap?)yaml);
        foreach (var key in setting.Split('.'))
        {
            if (map?[key] is not { } entry)
                break;
            (place, map) = (entry.Place, entry.Value as YamlMap);
        }

        return place;
    }
}

/// <param name="Name">The input as the graph names it.</param>
/// <param name="From">The box that it comes from.</param>
/// <param name="Kind">What flows along it.</param>
internal sealed record InputPlan(string Name, BoxPlan From, StreamKind Kind);
