using System.Globalization;
using csFastFloat;

namespace StreamAverager.Formats;

/// <summary>Numbers as text, the same under every locale.</summary>
public static class Numbers
{
    private const int MostCharacters = 64;
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>Writes infinities as R, pandas and MATLAB all read them.</summary>
    public static NumberFormatInfo Format { get; } = new() { PositiveInfinitySymbol = "Inf", NegativeInfinitySymbol = "-Inf" };

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string ToText(double value) => value.ToString(Format);

    /// <summary>Reads a number without thousands separators. An empty cell or NA is NaN.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value) =>
        // Plain numbers are most of a table, and this reads them several times as fast as the runtime does.
        (text is [.., >= '0' and <= '9']
            && FastDoubleParser.TryParseDouble(text, out var length, out value, NumberStyles.Float, decimalComma ? ',' : '.')
            && length == text.Length)
        || TryParseAny(text, decimalComma, out value);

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
