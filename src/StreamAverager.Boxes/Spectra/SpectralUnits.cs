namespace StreamAverager.Boxes;

/// <summary>What becomes of a stream's units on the way to spectra and band powers.</summary>
internal static class SpectralUnits
{
    private const string PerHertz = "/Hz", Density = "^2" + PerHertz;

    public static string SquareOf(string unit) => unit is "" ? "unknown^2" : unit.All(char.IsLetter) ? unit + "^2" : $"({unit})^2";

    public static string DensityOf(string unit) => SquareOf(unit) + PerHertz;

    public static bool IsDensity(string unit) => unit.EndsWith(Density, StringComparison.Ordinal);

    public static string PowerOf(string density) => density[..^PerHertz.Length];
}
