using System.Globalization;
using System.Text.RegularExpressions;
using csFastFloat;

namespace StreamAverager.Formats;

/// <summary>Numbers as text, the same under every locale.</summary>
public static partial class Numbers
{
    private const int MostCharacters = 64;
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>Writes infinities as R, pandas and MATLAB all read them.</summary>
    public static NumberFormatInfo Format { get; } = new() { PositiveInfinitySymbol = "Inf", NegativeInfinitySymbol = "-Inf" };

    // A comma or a point groups beyond doubt only if it comes twice, or before the other.
    [GeneratedRegex(
        @"^[-+\u2212]?[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+(?:,[0-9]{3}|\.[0-9]+)|(?:\.[0-9]{3})+(?:\.[0-9]{3}|,[0-9]+)"
        + @"|(?:[ '\u00A0\u202F\u2009\u2019][0-9]{3})+(?:[.,][0-9]+)?)$")]
    private static partial Regex Grouped { get; }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string ToText(double value) => value.ToString(Format);

    /// <summary>Reads a number without thousands separators. An empty cell or NA is NaN.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value) =>
        // Plain numbers are most of a table, and this reads them several times as fast as the runtime does.
        (text is [.., >= '0' and <= '9']
            && FastDoubleParser.TryParseDouble(text, out var length, out value, NumberStyles.Float, decimalComma ? ',' : '.')
            && length == text.Length)
        || TryParseAny(text, decimalComma, out value);

    /// <summary>A number that stands alone, so that either mark is a decimal one unless it can only group. Null for other text.</summary>
    internal static double? WithEitherMark(string text) =>
        TryParse(text, text.Contains(','), out var value) || TryParseGrouped(text, out value, out _) ? value : null;

    /// <summary>Reads a number with thousands separators, unless it could mean something else, as 1.234 could.</summary>
    /// <param name="text">Such as 4,201.54 or 4 201,54.</param>
    /// <param name="value">The number.</param>
    /// <param name="decimalMark">The mark that it has or implies; 0 if it tells nothing.</param>
    internal static bool TryParseGrouped(ReadOnlySpan<char> text, out double value, out char decimalMark)
    {
        (value, decimalMark) = (double.NaN, '\0');
        if (text is not [.., >= '0' and <= '9'] || text.Length > MostCharacters || !Grouped.IsMatch(text))
            return false;

        var group = text[1..][text[1..].IndexOfAnyExceptInRange('0', '9')];
        Span<char> plain = stackalloc char[MostCharacters];
        var length = 0;
        foreach (var character in text)
        {
            if (character != group)
                plain[length++] = character;
        }

        decimalMark = group is '.' || plain[..length].Contains(',') ? ',' : group is ',' || plain[..length].Contains('.') ? '.' : '\0';
        return TryParse(plain[..length], decimalMark == ',', out value);
    }

    private static bool TryParseAny(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, decimalComma ? DecimalComma : NumberFormatInfo.InvariantInfo, out value))
            return true;

        Span<char> upper = stackalloc char[MostCharacters];
        var word = upper[..Math.Max(text.Trim().ToUpperInvariant(upper), 0)];
        if (word is ['\u2212', ..])
        {
            // The minus sign of word processors, and of Swedish and Finnish Windows.
            word.Replace('\u2212', '-');
            return TryParse(word, decimalComma, out value);
        }

        value = word switch { "INF" or "+INF" => double.PositiveInfinity, "-INF" => double.NegativeInfinity, _ => double.NaN };
        return double.IsInfinity(value) || text.IsWhiteSpace() || word is "NA" or "N/A" or "#N/A" or "NULL";
    }
}
