using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>The samples at either end of a map that the wavelet of one frequency spoils, as a set's JSON has them.</summary>
internal readonly record struct SpoiltEdge(double Frequency, int Samples)
{
    public static IEnumerable<SpoiltEdge> AllOf(MapGrid grid) =>
        grid.Frequencies.Zip(grid.Edges, (hertz, edge) => new SpoiltEdge(hertz, edge));

    /// <summary>The axis with these edges, if it is one of maps and they fit it. The CSV may have been edited.</summary>
    public static Axis Mark(Axis axis, IReadOnlyList<SpoiltEdge> edges)
    {
        if (axis.Grid is not { } grid)
            return axis;
        int[] samples = [.. grid.Frequencies.Select(hertz => edges.FirstOrDefault(edge => edge.Frequency == hertz, new(0, -1)).Samples)];
        return samples.All(edge => edge >= 0 && 2L * edge < grid.Times.Count) ? Axis.OfMaps(grid with { Edges = samples }) : axis;
    }
}
