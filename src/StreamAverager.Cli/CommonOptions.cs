using System.CommandLine.Parsing;

namespace StreamAverager.Cli;

/// <summary>Options that several commands share, and numbers that mean the same under every locale.</summary>
internal static class CommonOptions
{
    public static Argument<string> Graph() => new("GRAPH") { Description = "The YAML file of the graph." };

    public static Option<string[]> Set() => new("--set") { Description = "Change a setting of the graph. May be repeated.", HelpName = "box.key=value" };

    public static Option<double?> Duration(string description, double? fallback = null) =>
        Number("--duration", "S", description, fallback, "a number of seconds above 0", seconds => seconds is > 0 and <= 4e6);

    public static Option<double?> Speed() =>
        Number("--speed", "X", "How many times faster than real time to send.", 1, "a number above 0", speed => speed > 0);

    public static Option<bool> Wait() => new("--wait") { Description = "Wait for a consumer, and up to 5 s more for each stream to have one." };

    /// <param name="name">The option.</param>
    /// <param name="placeholder">What stands for its value in the help.</param>
    /// <param name="description">The help.</param>
    /// <param name="fallback">The default.</param>
    /// <param name="wanted">What <paramref name="isValid"/> accepts, in words.</param>
    /// <param name="isValid">The check.</param>
    public static Option<double?> Number(string name, string placeholder, string description, double? fallback, string wanted, Func<double, bool> isValid)
    {
        var option = new Option<double?>(name) { Description = description, HelpName = placeholder, CustomParser = Parse };
        if (fallback is not null)
            option.DefaultValueFactory = _ => fallback;
        return option;

        double? Parse(ArgumentResult argument)
        {
            if (Numbers.TryParse(argument.Tokens[0].Value, decimalComma: false, out var value) && !double.IsNaN(value) && isValid(value))
                return value;
            argument.AddError($"{name} must be {wanted}, not '{argument.Tokens[0].Value}'.");
            return null;
        }
    }
}
