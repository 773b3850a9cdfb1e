using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A change of a running graph's settings that has passed every check that needs no stream.</summary>
public sealed class SettingsChange
{
    private SettingsChange(GraphPlan graph, IReadOnlyList<string> overrides) => (Graph, Overrides) = (graph, overrides);

    /// <summary>The changed graph. It has the same boxes, links, streams and files as before.</summary>
    public GraphPlan Graph { get; }

    /// <summary>The change as <c>--set</c> would have it, such as <c>clean.peak_to_peak=150</c>.</summary>
    public IReadOnlyList<string> Overrides { get; }

    /// <summary>Checks a change whole. No file is read on its word.</summary>
    /// <param name="graph">The graph as it runs.</param>
    /// <param name="values">Keys and values as <c>--set</c> takes them.</param>
    /// <exception cref="InputException">A key is unknown or may not change, or a value is bad.</exception>
    public static SettingsChange Of(GraphPlan graph, IReadOnlyList<(string Key, string Value)> values)
    {
        if (values is [])
            throw new InputException("""The change names no setting. Write it like {"clean.peak_to_peak": 150}.""");
        if (values.Select(value => Refusal(graph, value.Key)).OfType<string>().ToList() is [_, ..] refusals)
            throw new InputException(string.Join('\n', refusals));

        string[] overrides = [.. values.Select(value => $"{value.Key}={value.Value}")];
        var changed = graph.With(overrides);
        return changed.Boxes.Zip(graph.Boxes).FirstOrDefault(pair => !HasSameEnds(pair.First, pair.Second)).First is { } box
            ? throw new InputException($"{box.Name}: this would change what the box reads or writes, which needs a new session.")
            : new SettingsChange(changed, overrides);
    }

    private static bool HasSameEnds(BoxPlan one, BoxPlan other) =>
        (one.Name, one.Output) == (other.Name, other.Output)
        && one.Settings.OutputFiles.SequenceEqual(other.Settings.OutputFiles)
        && one.Inputs.Select(input => input.Name).SequenceEqual(other.Inputs.Select(input => input.Name));

    private static string? Refusal(GraphPlan graph, string key)
    {
        if (key.Contains('=') || key.Split('.') is not [var name, var setting, ..])
            return $"'{key}' is not the key of a setting. Write it as box.setting.";
        if (graph.Boxes.FirstOrDefault(box => box.Name == name) is not { } box)
            return $"{key}: there is no box '{name}'. {Spelling.Hint(name, graph.Boxes.Select(box => box.Name))}";
        if (YamlMap.SameKey(setting, "type"))
            return $"{key} names the type of a box, which cannot change during a run.";
        if (box.Type.Settings.FirstOrDefault(known => YamlMap.SameKey(setting, known.Name)) is not { } known)
            return $"{key}: there is no setting '{setting}'. {Spelling.Hint(setting, box.Type.Settings.Select(known => known.Name))}";
        return TunableSetting.WhyFixed(box, known) is { } reason ? $"{key} {reason}, which cannot change during a run." : null;
    }
}
