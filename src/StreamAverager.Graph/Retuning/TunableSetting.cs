using System.Collections;
using System.Text.Json.Nodes;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A setting that may change while its graph runs.</summary>
public sealed class TunableSetting
{
    // For the boxes of plug-ins that do not mark their files.
    private static readonly string[] FileWords = ["path", "paths", "file", "files", "filename", "folder", "directory", "dir", "plugin"];

    private TunableSetting(BoxPlan box, Setting setting)
    {
        (Box, Name, Schema, Remedy) = (box.Name, setting.Name, GraphSchema.Describe(setting), setting.Remedy);
        Value = ToJson(setting.Property.GetValue(box.Settings));
        Text = box.Yaml[setting.Name]?.Value is { } written and not YamlScalar { Text: null } ? GraphText.Flow(written) : null;
    }

    /// <summary>What <c>--set</c> calls it.</summary>
    public string Key => $"{Box}.{Name}";

    /// <summary>The name of its box.</summary>
    public string Box { get; }

    /// <summary>Its name within the box.</summary>
    public string Name { get; }

    /// <summary>The value in force, which may be the default.</summary>
    public JsonNode? Value { get; }

    /// <summary>The value as one line of YAML; null if the graph leaves it out.</summary>
    public string? Text { get; }

    /// <summary>Its JSON Schema.</summary>
    public JsonObject Schema { get; }

    /// <summary>What it does to a bad channel that is added to it; null if it is no such list.</summary>
    public string? Remedy { get; }

    /// <summary>Those of a graph, in running order.</summary>
    public static IEnumerable<TunableSetting> AllOf(GraphPlan graph) => graph.Boxes.SelectMany(box =>
        box.Type.Settings.Where(setting => WhyFixed(box, setting) is null).Select(setting => new TunableSetting(box, setting)));

    /// <summary>Null if the setting may change.</summary>
    internal static string? WhyFixed(BoxPlan box, Setting setting) =>
        WhyFixed(setting, [box.Type.Record]) ?? (box.Output == StreamKind.None ? "describes a stream or a file that goes out" : null);

    private static string? WhyFixed(Setting setting, HashSet<Type> seen)
    {
        var type = setting.Type;
        while ((Setting.ItemOf(type) ?? Setting.ValueOf(type)) is { } inner)
            type = inner;
        return setting switch
        {
            { Accepts: not null } => "names the stream from another box",
            _ when type == typeof(StreamChoice) => "names a stream",
            _ when setting.NamesFile || (type == typeof(string) && setting.Name.Split('_').Any(FileWords.Contains)) => "names a file",
            _ when Setting.IsRecord(type) && seen.Add(type) =>
                Setting.AllOf(type).Select(part => WhyFixed(part, seen)).FirstOrDefault(reason => reason is not null),
            _ => null,
        };
    }

    private static JsonNode? ToJson(object? value) => value switch
    {
        null => null,
        bool flag => flag,
        string text => text,
        Enum word => Spelling.Snake(word),
        int number => number,
        long number => number,
        double number => double.IsFinite(number) ? number : null,
        IDictionary map => ToJson(map.Keys.Cast<string>(), key => key, key => map[key]),
        IEnumerable list => new JsonArray([.. list.Cast<object>().Select(ToJson)]),
        _ => ToJson(Setting.AllOf(value.GetType()), part => part.Name, part => part.Property.GetValue(value)),
    };

    private static JsonObject ToJson<T>(IEnumerable<T> parts, Func<T, string> nameOf, Func<T, object?> valueOf) =>
        new(parts.Select(part => KeyValuePair.Create(nameOf(part), ToJson(valueOf(part)))).Where(part => part.Value is not null));
}
