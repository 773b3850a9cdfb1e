using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>One item of a selection: a label, a number, or an inclusive range A:B of which one end may be left out.</summary>
public sealed record ValueChoice(string Text, double From, double To)
{
    internal bool IsRange => From < To;

    /// <summary>Reads a label, a number or A:B.</summary>
    public static ValueChoice Parse(string text)
    {
        var (from, to) = text.Split(':') switch
        {
            [var only] => (NumberOf(only, double.NaN), NumberOf(only, double.NaN)),
            [var first, var last] => (NumberOf(first, double.NegativeInfinity), NumberOf(last, double.PositiveInfinity)),
            _ => (double.NaN, double.NaN),
        };
        return new(Spelling.Composed(text.Trim()), from, to);

        static double NumberOf(string part, double ifEmpty) =>
            string.IsNullOrWhiteSpace(part) ? ifEmpty : Numbers.TryParse(part, decimalComma: false, out var value) ? value : double.NaN;
    }

    /// <summary>Allows for rounding, so that a time computed as 0.30000000000000004 is 0.3.</summary>
    internal bool Holds(double? number) => number >= From - (1e-13 * Math.Abs(From)) && number <= To + (1e-13 * Math.Abs(To));

    internal bool Holds(TableColumn.Label label) => label.Text == Text || Holds(label.Number);
}
