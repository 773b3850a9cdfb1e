using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace StreamAverager.Graph;

/// <summary>Writes values and comments so that no text from a scenario or a stream can become structure.</summary>
public static partial class Yaml
{
    private const int MostCharacters = 200, Width = 120;

    [GeneratedRegex(@"^(?!null\z)[A-Za-z0-9_][A-Za-z0-9_./-]*\z")]
    private static partial Regex Plain { get; }

    /// <summary>Text as one short line, without the characters that could end a comment or steer a terminal.</summary>
    public static string OneLine(string text) => Printable(text.EnumerateRunes().Take(MostCharacters));

    /// <summary>The lines of a named map: one if it fits, or else one for each entry. An entry without a value is left out.</summary>
    public static IEnumerable<string> Map(string name, IEnumerable<(string Key, object? Value)> entries)
    {
        var given = entries.Where(entry => entry.Value is not null).ToList();
        var line = $"{name}: {{ {string.Join(", ", given.Select(entry => Pair(entry.Key, entry.Value!)))} }}";
        return line.Length <= Width ? [line] : [$"{name}:", .. given.SelectMany(LinesOf).Select(inner => "  " + inner)];

        static IEnumerable<string> LinesOf((string Key, object? Value) entry) =>
            entry.Value is IEnumerable<(string, object?)> map ? Map(Value(entry.Key), map) : [Pair(entry.Key, entry.Value!)];
    }

    /// <summary>The lines of a comment. Any foreign text in it has been through <see cref="OneLine"/>.</summary>
    public static IEnumerable<string> Comment(string text)
    {
        var line = "#";
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length + word.Length >= Width)
            {
                yield return line;
                line = "#  ";
            }

            line += " " + word;
        }

        yield return line;
    }

    private static string Printable(IEnumerable<Rune> text) => string.Concat(text.Select(rune =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator ? " " : rune.ToString())).Trim();

    private static string Escaped(Rune rune) => rune.Value switch
    {
        >= ' ' and <= '~' and not ('"' or '\\') => rune.ToString(),
        var value => rune.IsBmp ? Invariant($"\\u{value:X4}") : Invariant($"\\U{value:X8}"),
    };

    private static string Pair(string key, object value) => $"{Value(key)}: {Value(value)}";

    private static string Value(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        // Fifteen digits, so that 0.1 + 0.2 is written 0.3.
        double number => number.ToString("G15", CultureInfo.InvariantCulture),
        string text => Plain.IsMatch(text) ? text : $"'{Printable(text.EnumerateRunes()).Replace("'", "''", StringComparison.Ordinal)}'",
        ExactText(var text) => OneLine(text) == text ? Value(text) : $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"",
        IEnumerable<ExactText> texts => $"[{string.Join(", ", texts.Select(Value))}]",
        IEnumerable<(string Key, object Inner)> map => $"{{ {string.Join(", ", map.Select(entry => Pair(entry.Key, entry.Inner)))} }}",
        IEnumerable<string> items => $"[{string.Join(", ", items.Select(Value))}]",
        (string key, object inner) => $"{{ {Pair(key, inner)} }}",
        _ => throw new ArgumentException($"A {value.GetType()} has no form in YAML.", nameof(value)),
    };
}
