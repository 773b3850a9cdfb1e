using System.Globalization;
using System.Text;

namespace StreamAverager.Lsl.Wire;

/// <summary>The protocol's lines and numbers.</summary>
internal static class WireText
{
    public static byte[] Lines(params ReadOnlySpan<string> lines) => Encoding.UTF8.GetBytes(string.Join("\r\n", lines) + "\r\n");

    public static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Reads a finite number. Some liblsl builds write the decimal comma of their locale.</summary>
    public static bool TryNumber(string text, out double number) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);
}
