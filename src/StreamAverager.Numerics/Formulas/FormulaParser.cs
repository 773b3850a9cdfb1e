using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamAverager.Numerics;

/// <summary>Reads numbers, names, + - * / and parentheses. A name that is not one plain word goes in quotes.</summary>
internal sealed partial class FormulaParser
{
    private const int MostCharacters = 100_000, MostDepth = 50;

    private readonly Queue<Match> _tokens;

    private FormulaParser(string text) => _tokens = new(Token.Matches(text.Replace('\u2212', '-')));

    [GeneratedRegex(
        """(?<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?(?![\w.]))|(?<name>[\w.]+)|"(?<name>[^"]+)"|'(?<name>[^']+)'|\S""")]
    private static partial Regex Token { get; }

    private string Next => _tokens.TryPeek(out var token) ? token.Value : "";

    /// <exception cref="FormatException">The text has a mistake, which the message names.</exception>
    public static Formula Parse(string text)
    {
        if (text.Length > MostCharacters)
            throw new FormatException(Invariant($"a formula may have {MostCharacters:N0} characters"));
        var parser = new FormulaParser(text);
        var formula = parser.Sum(depth: 0);
        return parser.Next is "" ? formula : throw parser.Unexpected("one of + - * /");
    }

    // Joined in halves, a long sum makes a shallow tree.
    private static Formula Total(ReadOnlySpan<Formula> terms) =>
        terms is [var only] ? only : new Formula.Operation('+', Total(terms[..(terms.Length / 2)]), Total(terms[(terms.Length / 2)..]));

    private static Formula.Operation Negative(Formula formula) => new('*', new Formula.Number(-1), formula);

    private Formula Sum(int depth)
    {
        List<Formula> terms = [Product(depth)];
        while (Next is "+" or "-")
            terms.Add(_tokens.Dequeue().Value is "+" ? Product(depth) : Negative(Product(depth)));
        return Total([.. terms]);
    }

    private Formula Product(int depth)
    {
        var product = Factor(depth);
        while (Next is "*" or "/")
            product = new Formula.Operation(_tokens.Dequeue().Value[0], product, Factor(++depth));
        return product;
    }

    private Formula Factor(int depth)
    {
        if (depth > MostDepth)
            throw new FormatException(Invariant($"a formula may nest {MostDepth} deep"));
        if (Next is "+" or "-")
            return _tokens.Dequeue().Value is "+" ? Factor(depth + 1) : Negative(Factor(depth + 1));
        if (Next is "(")
        {
            _tokens.Dequeue();
            var inner = Sum(depth + 1);
            return Next is ")" && _tokens.TryDequeue(out _) ? inner : throw Unexpected("')'");
        }

        return _tokens.TryPeek(out var token) && token.Groups["number"].Success
            ? new Formula.Number(double.Parse(_tokens.Dequeue().Value, CultureInfo.InvariantCulture))
            : token?.Groups["name"] is { Success: true }
                ? new Formula.Name(_tokens.Dequeue().Groups["name"].Value)
                : throw Unexpected("a name or a number");
    }

    private FormatException Unexpected(string wanted) => new(Next is ""
        ? $"{wanted} is missing at the end"
        : $"{wanted} must come in place of '{Next}'. A name with spaces or signs in it goes in quotes");
}
