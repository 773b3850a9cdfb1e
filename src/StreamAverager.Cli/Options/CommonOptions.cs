using System.CommandLine.Parsing;

namespace StreamAverager.Cli;

/// <summary>Options that several commands share, and numbers that mean the same under every locale.</summary>
internal static class CommonOptions
{
    public static Option<double?> Duration(string description, double? fallback = null) =>
        Number("--duration", "S", description, fallback, "a number of seconds above 0", seconds => seconds is > 0 and <= 4e6);

    public static Option<string[]> Plugins() =>
        new("--plugin") { Description = "Load more boxes from an assembly. May be repeated.", HelpName = "DLL" };

    public static Option<double?> Speed() =>
        Number("--speed", "X", "How many times faster than real time to send.", 1, "a number above 0", speed => speed > 0);

    public static Option<bool> Wait() =>
        new("--wait") { Description = "Wait for a consumer, and up to 5 s more for each stream to have one." };

    /// <summary>Refuses to put a new graph in place of the user's own.</summary>
    public static void CheckNewGraph(string path, bool overwrite) =>
        OutputFile.CheckName(path, overwrite ? null : "is there already. Choose another name with -o, or use --overwrite to replace it.");

    public static Option<string> List() => File("--list", "A file that names one more ERP set on each line.");

    public static Option<double?> Seed(string outcome) => Whole("--seed", $"The same seed gives the same {outcome}.", 1, 0, int.MaxValue);

    public static Option<double?> Confidence(string description) =>
        Number("--confidence", "C", description, 0.95, "above 0 and below 1, such as 0.95", share => share is > 0 and < 1);

    public static Option<string> File(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    public static Option<double?> Whole(string name, string description, int? fallback, int least, int most)
    {
        var wanted = Invariant($"a whole number from {least} to {most}");
        return Number(name, "N", description, fallback, wanted, n => double.IsInteger(n) && n >= least && n <= most);
    }

    /// <param name="name">The option.</param>
    /// <param name="placeholder">What stands for its value in the help.</param>
    /// <param name="description">The help.</param>
    /// <param name="fallback">The default.</param>
    /// <param name="wanted">What <paramref name="isValid"/> accepts, in words.</param>
    /// <param name="isValid">The check.</param>
    public static Option<double?> Number(
        string name, string placeholder, string description, double? fallback, string wanted, Func<double, bool> isValid)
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

    /// <summary>The value of an option that is required or has a default.</summary>
    public static double Number(this ParseResult call, Option<double?> option) => call.GetValue(option)!.Value;

    /// <inheritdoc cref="Number(ParseResult, Option{double?})"/>
    public static int Whole(this ParseResult call, Option<double?> option) => (int)call.Number(option);

    /// <summary>Whether the user wrote the option, as opposed to leaving it at its default.</summary>
    public static bool Has(this ParseResult call, Option option) => call.GetResult(option) is { Implicit: false };

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
            command.Add(option);
    }
}
