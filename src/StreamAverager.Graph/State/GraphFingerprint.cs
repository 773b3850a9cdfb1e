using System.Collections;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// What a graph means, whatever its comments, spelling and order. Settings at their default are left out, so a release that adds one
/// still knows the state of an earlier release.
/// </summary>
internal static class GraphFingerprint
{
    /// <summary>Each box's type and settings, by its name.</summary>
    public static Dictionary<string, string> Of(GraphPlan graph) =>
        graph.Boxes.ToDictionary(box => box.Name, box => $"{box.Type.Name} {Describe(box.Settings)}");

    /// <summary>The first difference, in words; null if there is none.</summary>
    public static string? Difference(Dictionary<string, string> then, Dictionary<string, string> now) => then.Keys.Union(now.Keys)
        .Where(box => then.GetValueOrDefault(box) != now.GetValueOrDefault(box))
        .Select(box => $"box '{box}' was {then.GetValueOrDefault(box, "absent")} and is now {now.GetValueOrDefault(box, "absent")}")
        .FirstOrDefault();

    private static string Describe(object? value) => value switch
    {
        null => "null",
        string text => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'",
        Enum or bool => Spelling.Snake(value),
        IFormattable => Invariant($"{value}"),
        IDictionary map => Braces(map.Keys.Cast<object>().Select(key => $"{Describe(key)}: {Describe(map[key])}")),
        IEnumerable list => $"[{string.Join(", ", list.Cast<object>().Select(Describe))}]",
        _ => Braces(
            from setting in Setting.AllOf(value.GetType()).OrderBy(setting => setting.Name, StringComparer.Ordinal)
            let text = Describe(setting.Property.GetValue(value))
            where text != Describe(setting.Default)
            select $"{setting.Name}: {text}"),
    };

    private static string Braces(IEnumerable<string> entries) => $"{{{string.Join(", ", entries)}}}";
}
