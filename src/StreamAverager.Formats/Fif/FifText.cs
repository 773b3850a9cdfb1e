using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace StreamAverager.Formats;

/// <summary>
/// Text in a FIF file. It is Latin-1, in which MNE writes other characters as <c>&amp;#1094;</c>, or formerly all as UTF-8.
/// </summary>
internal static partial class FifText
{
    private const string Colon = "{COLON}";

    [GeneratedRegex("&#(?:([0-9]{1,7});|([0-9]{7}))")]
    private static partial Regex Reference { get; }

    // A name may hold colons, but its number comes last.
    [GeneratedRegex("(.*?):(-?[0-9]{1,10})(?:;|$)", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex NamedEvent { get; }

    /// <summary>Whether MNE will read a text as it is.</summary>
    public static bool Fits(string text) => !text.AsSpan().ContainsAnyExceptInRange('\0', '\u00FF');

    public static string Decode(ReadOnlySpan<byte> bytes) => Unescape(Stored(bytes));

    /// <summary>Names with colons between them.</summary>
    public static string[] DecodeList(ReadOnlySpan<byte> bytes) => [.. Decode(bytes).Split(':').Select(name => name.Replace(Colon, ":"))];

    /// <summary>The names of event numbers, as in <c>rt:1;square:2</c>.</summary>
    public static Dictionary<double, string> DecodeEventNames(ReadOnlySpan<byte> bytes) => NamedEvent.Matches(Stored(bytes))
        .Select(match => (Number: double.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture), Name: Unescape(match.Groups[1].Value)))
        .DistinctBy(named => named.Number)
        .ToDictionary();

    public static byte[] Encode(string text) =>
        Encoding.Latin1.GetBytes(Escape(text, rune => rune.Value > 0xFF ? Invariant($"&#{rune.Value};") : null));

    public static byte[] EncodeList(IEnumerable<string> names) => Encode(string.Join(':', names.Select(name => name.Replace(":", Colon))));

    /// <summary>Numbers the names from 1. A semicolon within one would keep MNE from opening the file, so references go without.</summary>
    public static byte[] EncodeEventNames(IEnumerable<(int Index, string Name)> names) => Encoding.Latin1.GetBytes(string.Join(';',
        from named in names
        let name = Escape(named.Name, rune => rune.Value is > 0xFF or ';' ? Invariant($"&#{rune.Value:D7}") : null)
        select Invariant($"{name}:{named.Index + 1}")));

    private static string Stored(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1)
            .GetString(bytes.Contains((byte)0) ? bytes[..bytes.IndexOf((byte)0)] : bytes);

    private static string Escape(string text, Func<Rune, string?> reference) =>
        string.Concat(text.EnumerateRunes().Select(rune => reference(rune) ?? rune.ToString()));

    private static string Unescape(string text) => Reference.Replace(text, match =>
        Rune.TryCreate(int.Parse(match.Groups[1].Value + match.Groups[2].Value, CultureInfo.InvariantCulture), out var rune)
            ? rune.ToString()
            : match.Value);
}
