using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Applies <c>--set box.key=value</c> to a graph before it is checked.</summary>
internal static class Overrides
{
    public static YamlMap Apply(YamlMap boxes, string change, Mistakes mistakes)
    {
        var place = new Place($"--set {change}", 0);
        if (change.Split('=', 2) is not [var target, var text]
            || target.Split('.') is not [var name, _, ..] keys
            || keys.Length > Limits.GraphDepth)
        {
            mistakes.Add(place, "write it as box.setting=value.");
            return boxes;
        }

        if (boxes.Entries.Find(entry => entry.Key == name) is not { } box)
        {
            mistakes.Add(place, $"there is no box '{name}'. {Spelling.Hint(name, boxes.Entries.Select(entry => entry.Key))}");
            return boxes;
        }

        // Only a list, a map or quotes need YAML. Anything else stays as typed, such as a path with a # in it.
        var value = text is ['[' or '{' or '"' or '\'', ..] or "" or "null"
            ? YamlReader.Read(text, _ => place, mistakes)
            : new YamlScalar(place, text);
        return value is null ? boxes : Replace(boxes, box, box with { Value = With(box.Value, keys[1..], value, place) });
    }

    // Copies on the way down, since an alias may share the map with another box.
    private static YamlValue With(YamlValue? old, string[] keys, YamlValue value, Place place)
    {
        if (keys is not [var key, .. var rest])
            return value;
        var map = old as YamlMap ?? new YamlMap(place, []);
        return Replace(map, map[key], new YamlEntry(map[key]?.Key ?? key, place, With(map[key]?.Value, rest, value, place)));
    }

    private static YamlMap Replace(YamlMap map, YamlEntry? old, YamlEntry entry) =>
        map with { Entries = old is null ? [.. map.Entries, entry] : map.Entries.ConvertAll(other => other == old ? entry : other) };
}
