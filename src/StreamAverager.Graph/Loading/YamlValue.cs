namespace StreamAverager.Graph;

/// <summary>A piece of a graph file, with where it stands: "graph.yaml, line 7" or "--set erp.count=8".</summary>
internal abstract record YamlValue(Place Place);

/// <param name="Place">Where it stands.</param>
/// <param name="Text">Null where nothing, <c>null</c> or <c>~</c> was written.</param>
internal sealed record YamlScalar(Place Place, string? Text) : YamlValue(Place);

internal sealed record YamlList(Place Place, List<YamlValue> Items) : YamlValue(Place);

internal sealed record YamlMap(Place Place, List<YamlEntry> Entries) : YamlValue(Place)
{
    public YamlEntry? this[string key] => Entries.Find(entry => SameKey(entry.Key, key));

    /// <summary>Setting names match in any letter case, and with hyphens for underscores.</summary>
    public static bool SameKey(string a, string b) =>
        a.Trim().Replace('-', '_').Equals(b.Replace('-', '_'), StringComparison.OrdinalIgnoreCase);
}

internal sealed record YamlEntry(string Key, Place Place, YamlValue Value)
{
    /// <summary>The characters of the file from its key to the end of its value.</summary>
    public Range Span { get; init; }
}

/// <param name="Source">A file's name, or an option of the command line.</param>
/// <param name="Line">From 1; 0 for an option.</param>
internal readonly record struct Place(string Source, int Line)
{
    public override string ToString() => Line > 0 ? Invariant($"{Source}, line {Line}") : Source;
}
