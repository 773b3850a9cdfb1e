namespace StreamAverager.Boxes;

/// <summary>What becomes of a stream's units and confidence limits on the way to spectra and band powers.</summary>
internal static class Spectral
{
    private const string PerHertz = "/Hz", Density = "^2" + PerHertz;

    public static string DensityOf(string unit) => unit switch
    {
        "" => "unknown" + Density,
        _ => unit.All(char.IsLetter) ? unit + Density : $"({unit}){Density}",
    };

    public static bool IsDensity(string unit) => unit.EndsWith(Density, StringComparison.Ordinal);

    public static string PowerOf(string density) => density[..^PerHertz.Length];

    /// <summary>The layout of values that each depend on many points, so that the limits of single points say nothing about them.</summary>
    public static MatrixLayout Derive(this MatrixLayout layout, Axis axis, Func<string, string> unit) => layout with
    {
        Axis = axis,
        Channels = [.. layout.Channels.Select(channel => channel with { Unit = unit(channel.Unit) })],
        Averaging = layout.Averaging is { } averaging ? averaging with { Interval = Setting.Spell(IntervalKind.None) } : null,
    };

    public static Matrix Derive(this Matrix matrix, ReadOnlySpan<double> values) =>
        matrix with { Values = values, Error = [], Low = [], Up = [] };
}
