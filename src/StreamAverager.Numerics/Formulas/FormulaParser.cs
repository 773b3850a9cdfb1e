using System.Globalization;
using System.Text.RegularExpressions;

namespace StreamAverager.Numerics;

/// <summary>
/// Reads numbers, names, calls and operators, which bind as they do in C. A name that is not one plain word goes in quotes.
/// What the names and functions mean is up to the caller.
/// </summary>
internal sealed partial class FormulaParser
{
    private const int MostCharacters = 100_000, MostDepth = 50;

    // The operators that bind less tightly than a sum, the loosest first.
    private static readonly string[][] Levels = [["||", "|"], ["~"], ["&&", "&"], ["==", "=", "!=", "<>"], ["<", "<=", ">", ">="]];

    private readonly Queue<Match> _tokens;

    private FormulaParser(string text) => _tokens = new(Token.Matches(text.Replace('\u2212', '-')));

    [GeneratedRegex("""
        (?<number>([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?(?![\w.]))
        | (?<name>\$?[\w.]+) | "(?<name>[^"]+)" | '(?<name>[^']+)'
        | [<>=!]= | <> | && | \|\| | \*\* | \S
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token { get; }

    private string Next => _tokens.TryPeek(out var token) ? token.Value : "";

    /// <exception cref="FormatException">The text has a mistake, which the message names.</exception>
    public static Formula Parse(string text, int mostCharacters = MostCharacters)
    {
        if (text.Length > mostCharacters)
            throw new FormatException(Invariant($"a formula may have {mostCharacters:N0} characters"));
        var parser = new FormulaParser(text);
        var formula = parser.Choice(depth: 0);
        return parser.Next is "" ? formula : throw parser.Unexpected("one of + - * /");
    }

    // Joined in halves, a long sum makes a shallow tree.
    private static Formula Total(ReadOnlySpan<Formula> terms) =>
        terms is [var only] ? only : new Formula.Operation('+', Total(terms[..(terms.Length / 2)]), Total(terms[(terms.Length / 2)..]));

    private static Formula.Operation Negative(Formula formula) => new('*', new Formula.Number(-1), formula);

    private Formula Choice(int depth)
    {
        var condition = Logic(level: 0, depth);
        return Take("?") ? new Formula.Call("?", condition, Before(":", Choice(depth + 1)), Choice(depth + 1)) : condition;
    }

    private Formula Logic(int level, int depth)
    {
        if (level == Levels.Length)
            return Sum(depth);
        var logic = Logic(level + 1, depth);
        while (Levels[level].Contains(Next))
            logic = new Formula.Call(_tokens.Dequeue().Value, logic, Logic(level + 1, ++depth));
        return logic;
    }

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
        if (Take("!"))
            return new Formula.Call("!", Factor(depth + 1));
        if (Take("("))
            return Before(")", Choice(depth + 1));
        if (_tokens.TryPeek(out var token) && token.Groups["number"].Success)
            return new Formula.Number(double.Parse(_tokens.Dequeue().Value, CultureInfo.InvariantCulture));

        var name = token?.Groups["name"] is { Success: true }
            ? _tokens.Dequeue().Groups["name"].Value
            : throw Unexpected("a name or a number");
        return Take("(") ? Call(name, depth + 1) : new Formula.Name(name);
    }

    private Formula Call(string function, int depth)
    {
        List<Formula> arguments = [Choice(depth)];
        while (Take(","))
            arguments.Add(Choice(depth));
        return Before(")", new Formula.Call(function, [.. arguments]));
    }

    private bool Take(string sign) => Next == sign && _tokens.TryDequeue(out _);

    private Formula Before(string sign, Formula formula) => Take(sign) ? formula : throw Unexpected($"'{sign}'");

    private FormatException Unexpected(string wanted) => new(Next switch
    {
        "" => $"{wanted} is missing at the end",
        "^" or "**" => $"'{Next}' is no operator. A power is written pow(x, 2)",
        _ => $"{wanted} must come in place of '{Next}'. A name with spaces or signs in it goes in quotes",
    });
}
