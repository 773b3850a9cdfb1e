namespace StreamAverager.Cli.Perp;

/// <summary>Options that several of the perp commands have.</summary>
internal static class PerpOptions
{
    public const int MostComponents = 100;

    public static Option<string> Basis() =>
        new("--basis") { Description = "The CSV that 'perp fit' wrote, or one exported from R.", HelpName = "FILE", Required = true };

    public static Option<string> Truth() =>
        CommonOptions.File("--truth", "A known basis. Adds R2_pERP, the share of it that is recovered.");

    public static Option<string[]> Repeated(string name, string placeholder, string description) =>
        new(name) { Description = $"{description} May be repeated.", HelpName = placeholder };
}
