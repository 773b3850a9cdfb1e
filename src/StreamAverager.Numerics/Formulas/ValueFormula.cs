namespace StreamAverager.Numerics;

/// <summary>A function of one value, such as log(1 + x). Letter case does not matter. True is 1, and all but 0 counts as true.</summary>
public static class ValueFormula
{
    // It is worked out for every value of a stream.
    private const int MostCharacters = 2000;

    private static readonly Dictionary<string, double> Constants = new(StringComparer.OrdinalIgnoreCase)
    {
        ["M_PI"] = Math.PI,
        ["M_PI_2"] = Math.PI / 2,
        ["M_PI_4"] = Math.PI / 4,
        ["M_1_PI"] = 1 / Math.PI,
        ["M_2_PI"] = 2 / Math.PI,
        ["M_2_SQRTPI"] = 2 / Math.Sqrt(Math.PI),
        ["M_SQRT2"] = Math.Sqrt(2),
        ["M_SQRT1_2"] = Math.Sqrt(0.5),
        ["M_E"] = Math.E,
        ["M_LOG2E"] = Math.Log2(Math.E),
        ["M_LOG10E"] = Math.Log10(Math.E),
        ["M_LN2"] = Math.Log(2),
        ["M_LN10"] = Math.Log(10),
    };

    private static readonly Dictionary<string, Func<double, double>> OfOne = new(StringComparer.OrdinalIgnoreCase)
    {
        ["abs"] = Math.Abs,
        ["sqrt"] = Math.Sqrt,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
    };

    private static readonly Dictionary<string, Func<double, double, double>> OfTwo = new(StringComparer.OrdinalIgnoreCase)
    {
        ["pow"] = Math.Pow,
        ["min"] = Math.Min,
        ["max"] = Math.Max,
    };

    /// <summary>The function that the text describes. Calling it allocates nothing.</summary>
    /// <exception cref="FormatException">The text has a mistake, or a name that is not known.</exception>
    public static Func<double, double> Parse(string text) => Build(FormulaParser.Parse(text, MostCharacters));

    private static Func<double, double> Build(Formula formula) => formula switch
    {
        Formula.Number(var value) => _ => value,
        Formula.Name("x" or "X") => x => x,
        Formula.Name(var name) => Constants.TryGetValue(name, out var value)
            ? _ => value
            : throw new FormatException($"'{name}' is not known. The value is called x, and the constants are M_PI, M_E and the like"),
        Formula.Operation(var sign, var left, var right) => Arithmetic(sign, Build(left), Build(right)),
        _ => Build((Formula.Call)formula),
    };

    private static Func<double, double> Arithmetic(char sign, Func<double, double> left, Func<double, double> right) => sign switch
    {
        '+' => x => left(x) + right(x),
        '*' => x => left(x) * right(x),
        _ => x => left(x) / right(x),
    };

    private static Func<double, double> Build(Formula.Call call) => (call.Function, Array.ConvertAll(call.Arguments, Build)) switch
    {
        ("?", [var condition, var then, var otherwise]) => x => condition(x) != 0 ? then(x) : otherwise(x),
        ("!", [var only]) => x => only(x) == 0 ? 1 : 0,
        (var sign, [var left, var right]) when TestOf(sign) is { } test => x => test(left(x), right(x)) ? 1 : 0,
        (var name, [var only]) when OfOne.TryGetValue(name, out var function) => x => function(only(x)),
        (var name, [var first, var second]) when OfTwo.TryGetValue(name, out var function) => x => function(first(x), second(x)),
        var (name, _) => throw new FormatException(
            OfOne.ContainsKey(name) ? $"'{name}' takes one value"
            : OfTwo.ContainsKey(name) ? $"'{name}' takes two values, as in {name}(x, 2)"
            : $"there is no function '{name}'. There are {string.Join(", ", OfOne.Keys.Concat(OfTwo.Keys))}"),
    };

    private static Func<double, double, bool>? TestOf(string sign) => sign switch
    {
        "<" => (a, b) => a < b,
        "<=" => (a, b) => a <= b,
        ">" => (a, b) => a > b,
        ">=" => (a, b) => a >= b,
        "==" or "=" => (a, b) => a == b,
        "!=" or "<>" => (a, b) => a != b,
        "&&" or "&" => (a, b) => a != 0 && b != 0,
        "||" or "|" => (a, b) => a != 0 || b != 0,
        "~" => (a, b) => a != 0 ^ b != 0,
        _ => null,
    };
}
