using System.Globalization;
using Serilog;

namespace StreamAverager.Boxes;

/// <summary>Spells each marker code one way, and remembers the spellings so that a steady run makes no new strings.</summary>
internal sealed class MarkerCodes
{
    private readonly Dictionary<double, string> _known = [];

    /// <summary>The value of a code that is a number.</summary>
    public static double? NumberOf(string code) =>
        // Past 15 digits, two different codes could be one double.
        code.Length <= 24 && double.TryParse(code, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) < 1e15
            ? number
            : null;

    /// <summary>The code of one of a block's values; null where it is a regular stream's 0 or empty text, which is no marker.</summary>
    public string? Of(StreamInfo stream, in RawBlock block, int at, ILogger log)
    {
        if (!block.IsText)
            return stream.Rate > 0 && block.Values.Span[at] == 0 ? null : Of(block.Values.Span[at], stream.Format);

        var text = block.Texts.Span[at];
        if (stream.Rate > 0 && text is "")
            return null;
        if (text.Length > Limits.MarkerLength)
            log.Warning("A marker has {Length} characters. Only its first {Limit} are matched", text.Length, Limits.MarkerLength);
        return Of(text[..Math.Min(text.Length, Limits.MarkerLength)]);
    }

    public string Of(string text) => NumberOf(text) is { } number ? Of(number) : Spelling.Composed(text.Trim());

    public string Of(double number, SampleFormat sentAs = SampleFormat.Double64)
    {
        if (_known.TryGetValue(number, out var code))
            return code;

        // The float nearest to 0.1 is 0.1, not 0.10000000149. Adding 0 turns -0 into 0.
        code = sentAs == SampleFormat.Float32 && !double.IsInteger(number) ? Invariant($"{(float)number}") : Numbers.ToText(number + 0);
        if (_known.Count < Limits.CodesListed)
            _known[number] = code;
        return code;
    }
}
