using System.Text.RegularExpressions;

namespace StreamAverager.Graph;

/// <summary>Writes <c>--set</c> changes into the text of a graph, and leaves its comments and layout as they are.</summary>
internal static partial class GraphText
{
    [GeneratedRegex(@"^(?!null\z)-?[A-Za-z0-9_.][A-Za-z0-9_./+-]*\z")]
    private static partial Regex Plain { get; }

    [GeneratedRegex(@"[\\""\p{Cc}\p{Zl}\p{Zp}\uFEFF\uFFFE\uFFFF]")]
    private static partial Regex Escaped { get; }

    /// <summary>The text of a graph that loads with these changes.</summary>
    public static string With(string text, IEnumerable<string> changes) => changes.Aggregate(text, With);

    /// <summary>A value as one line that reads back the same.</summary>
    public static string Flow(YamlValue value) => value switch
    {
        YamlList list => $"[{string.Join(", ", list.Items.Select(Flow))}]",
        YamlMap map => $"{{ {string.Join(", ", map.Entries.Select(Flow))} }}",
        YamlScalar { Text: { } text } => Quoted(text),
        _ => "null",
    };

    private static string Flow(YamlEntry entry) => $"{Quoted(entry.Key)}: {Flow(entry.Value)}";

    private static string Quoted(string text) => Plain.IsMatch(text)
        ? text
        : $"\"{Escaped.Replace(text, found => found.Value is "\\" or "\"" ? "\\" + found.Value : $"\\u{(int)found.Value[0]:X4}")}\"";

    private static string With(string text, string change)
    {
        var before = BoxesOf(text)!;
        var after = Overrides.Apply(before, change, new Mistakes());
        var keys = change.Split('=')[0].Split('.');
        var edits = Edits(text, BoxOf(before), BoxOf(after)[keys[1]]!);

        // An anchor may share the edited text with other boxes. Then the graph is written out afresh.
        return edits.FirstOrDefault(edit => BoxesOf(edit) is { } read && Flow(read) == Flow(after))
            ?? Invariant($"version: {GraphLoader.CurrentVersion}\nboxes:\n")
                + string.Concat(after.Entries.Select(box => $"  {Flow(box)}\n"));

        YamlMap BoxOf(YamlMap boxes) => boxes.Entries.Find(box => box.Key == keys[0])!.Value as YamlMap ?? new(boxes.Place, []);
    }

    private static IEnumerable<string> Edits(string text, YamlMap box, YamlEntry setting)
    {
        if (box[setting.Key] is { Span: var old })
        {
            yield return text[..old.Start] + Flow(setting) + text[old.End..];
        }
        else if (box.Entries.MaxBy(entry => entry.Span.End.Value) is { Span: var last })
        {
            var lineEnd = text.IndexOfAny(['\r', '\n'], last.End.Value) is >= 0 and var found ? found : text.Length;
            var indent = new string(' ', last.Start.Value - text.LastIndexOf('\n', last.Start.Value) - 1);
            yield return text.Insert(lineEnd, (text.Contains('\r') ? "\r\n" : "\n") + indent + Flow(setting));
            yield return text.Insert(last.End.Value, ", " + Flow(setting));
        }
    }

    private static YamlMap? BoxesOf(string text)
    {
        var mistakes = new Mistakes();
        var root = YamlReader.Read(text, line => new Place("", line), mistakes);
        return mistakes.Count == 0 ? (root as YamlMap)?["boxes"]?.Value as YamlMap : null;
    }
}
