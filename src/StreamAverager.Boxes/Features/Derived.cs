namespace StreamAverager.Boxes;

/// <summary>Values that each depend on many points. The limits of single points say nothing about them, so they have none.</summary>
internal static class Derived
{
    public static MatrixLayout Derive(this MatrixLayout layout, Axis axis, Func<string, string> unit) => layout with
    {
        Axis = axis,
        Channels = [.. layout.Channels.Select(channel => channel with { Unit = unit(channel.Unit) })],
        Averaging = layout.Averaging is { } averaging ? averaging with { Interval = Spelling.Snake(IntervalKind.None) } : null,
    };

    /// <exception cref="SettingException">The matrices are time-frequency maps.</exception>
    public static MatrixLayout WithoutMaps(this MatrixLayout layout) => layout.Axis.Grid is null
        ? layout
        : throw new SettingException("input", "this box cannot tell the power of time-frequency maps from their coherence. Put it before.");

    public static Matrix Derive(this Matrix matrix, ReadOnlySpan<double> values) =>
        matrix with { Values = values, Error = [], Low = [], Up = [] };
}
