namespace StreamAverager.Numerics;

/// <summary>A weighted sum of named quantities, such as (P3 + Pz + P4) / 3.</summary>
public static class LinearFormula
{
    /// <summary>The weight of each name, in the order in which they first appear.</summary>
    /// <exception cref="FormatException">The text has a mistake, or is not such a sum.</exception>
    public static IReadOnlyDictionary<string, double> Parse(string text)
    {
        var weights = new OrderedDictionary<string, double>();
        var formula = FormulaParser.Parse(text);
        if (ValueOf(formula) is not null)
            throw new FormatException("it names nothing. A name that is a number goes in quotes");
        Gather(formula, 1, weights);
        return weights.Values.All(double.IsFinite) ? weights : throw new FormatException("it divides by zero, or a number is too large");
    }

    private static void Gather(Formula formula, double weight, OrderedDictionary<string, double> weights)
    {
        switch (formula)
        {
            case Formula.Name(var name):
                weights[name] = weights.GetValueOrDefault(name) + weight;
                break;
            case Formula.Operation('+', var left, var right):
                Gather(left, weight, weights);
                Gather(right, weight, weights);
                break;
            case Formula.Operation(var sign, var left, var right) when ValueOf(right) is { } number:
                Gather(left, sign == '*' ? weight * number : weight / number, weights);
                break;
            case Formula.Operation('*', var left, var right) when ValueOf(left) is { } number:
                Gather(right, weight * number, weights);
                break;
            case Formula.Operation:
                throw new FormatException(
                    "it has a product or quotient of two names, which is not linear. Multiply or divide by numbers only");
            case Formula.Call(var function, _):
                throw new FormatException($"it has '{function}', which is not linear. A name with spaces or signs in it goes in quotes");
            default:
                throw new FormatException("it adds a number, which may only multiply or divide. A name that is a number goes in quotes");
        }
    }

    /// <summary>Null if it has a name in it.</summary>
    private static double? ValueOf(Formula formula) => formula switch
    {
        Formula.Number(var value) => value,
        Formula.Operation('+', var left, var right) => ValueOf(left) + ValueOf(right),
        Formula.Operation('*', var left, var right) => ValueOf(left) * ValueOf(right),
        Formula.Operation('/', var left, var right) => ValueOf(left) / ValueOf(right),
        _ => null,
    };
}
