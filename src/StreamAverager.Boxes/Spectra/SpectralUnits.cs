namespace StreamAverager.Boxes;

/// <summary>What becomes of a stream's units on the way to spectra and band powers.</summary>
internal static class SpectralUnits
{
    private const string PerHertz = "/Hz", Density = "^2" + PerHertz;

    public static string DensityOf(string unit) => unit switch
    {
        "" => "unknown" + Density,
        _ => unit.All(char.IsLetter) ? unit + Density : $"({unit}){Density}",
    };

    public static bool IsDensity(string unit) => unit.EndsWith(Density, StringComparison.Ordinal);

    public static string PowerOf(string density) => density[..^PerHertz.Length];
}
