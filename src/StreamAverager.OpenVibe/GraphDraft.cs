using StreamAverager.Boxes;

namespace StreamAverager.OpenVibe;

/// <summary>The graph that an import is building: a section for each box of the scenario, with its remarks and what it became.</summary>
internal sealed class GraphDraft
{
    private readonly HashSet<(string Kind, string Name)> _taken = [];

    public List<Section> Sections { get; } = [];

    public IEnumerable<string> Warnings =>
        Sections.SelectMany(section => section.Warnings.Select(warning => $"{section.Title}: {warning}"));

    /// <summary>A name that no other thing of its kind has, in any letter case.</summary>
    public string Unique(string kind, string wish) => Enumerable.Range(1, int.MaxValue)
        .Select(n => n == 1 ? wish : Invariant($"{wish}-{n}"))
        .First(name => _taken.Add((kind, name.ToUpperInvariant())));

    /// <exception cref="InputException">The graph would not pass <c>check</c>.</exception>
    public string ToCheckedYaml(string scenario)
    {
        if (Sections.TrueForAll(section => section.Boxes.Count == 0))
            throw new InputException($"{scenario} has no chain of boxes from a source that could become a graph.");

        var about = $"Imported from the OpenViBE scenario {Yaml.OneLine(Path.GetFileName(scenario))}."
            + (Warnings.Any() ? " Read each WARNING before relying on the results." : "");
        var body = Sections.SelectMany(section => section.Lines().Select(line => "  " + line).Prepend("")).Skip(1);
        var text = string.Join('\n', [.. Yaml.Comment(about), Invariant($"version: {GraphLoader.CurrentVersion}"), "boxes:", .. body, ""]);
        if (text.Length > Limits.GraphCharacters)
            throw new InputException($"{scenario} gives a graph that is too large to load. Split it.");

        new GraphLoader(BuiltInBoxes.Catalog).Parse(text, $"the graph of {scenario}");
        return text;
    }

    internal sealed record Section(string Title)
    {
        /// <summary>What the user must act on or would be surprised by.</summary>
        public List<string> Warnings { get; } = [];

        public List<string> Notes { get; } = [];

        public List<string> Boxes { get; } = [];

        public IEnumerable<string> Lines() =>
            Warnings.Select(warning => "WARNING: " + warning).Concat(Notes).Prepend(Title).SelectMany(Yaml.Comment).Concat(Boxes);
    }
}
