using System.Globalization;

namespace StreamAverager.Formats;

/// <summary>Numbers as text, the same under every locale.</summary>
internal static class Numbers
{
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>Writes infinities as R, pandas and MATLAB all read them.</summary>
    public static NumberFormatInfo Format { get; } = new() { PositiveInfinitySymbol = "Inf", NegativeInfinitySymbol = "-Inf" };

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string ToText(double value) => value.ToString(Format);

    /// <summary>Reads a number without thousands separators. An empty cell or NA is NaN.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, decimalComma ? DecimalComma : NumberFormatInfo.InvariantInfo, out value))
            return true;

        var word = text.Length > 16 ? "?" : text.Trim().ToString().ToUpperInvariant();
        value = word switch { "INF" or "+INF" => double.PositiveInfinity, "-INF" => double.NegativeInfinity, _ => double.NaN };
        return double.IsInfinity(value) || word is "" or "NA" or "N/A" or "#N/A" or "NULL";
    }
}
