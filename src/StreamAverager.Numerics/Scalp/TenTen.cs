using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>The sites of the 10-10 system, which include those of the 10-20, worked out on a sphere.</summary>
/// <remarks>
/// A tenth of the arc from nasion to inion is 22.5°, which puts Fpz, T7 and Oz on the equator. A row of sites runs along the circle
/// through its midline site and its two ends on the equator, in eight equal steps. Sites 9 and 10 are a tenth below those ends.
/// </remarks>
public static class TenTen
{
    private const float Tenth = MathF.PI / 8, EquatorStep = MathF.PI / 10;

    // From front to back: each row's name, and its name over the temporal lobe.
    private static readonly (string Inner, string Outer)[] Rows =
        [("AF", "AF"), ("F", "F"), ("FC", "FT"), ("C", "T"), ("CP", "TP"), ("P", "P"), ("PO", "PO")];

    private static readonly (string Old, string New)[] Aliases =
        [("T3", "T7"), ("T4", "T8"), ("T5", "P7"), ("T6", "P8"), ("M1", "TP9"), ("M2", "TP10"), ("I1", "O9"), ("I2", "O10")];

    /// <summary>By label, in any letter case.</summary>
    public static IReadOnlyDictionary<string, ScalpPoint> Sites { get; } = Build();

    private static Dictionary<string, ScalpPoint> Build()
    {
        var sites = new Dictionary<string, ScalpPoint>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, tenths) in new[] { ("Nz", 5), ("Fpz", 4), ("Oz", -4), ("Iz", -5) })
            sites[name] = ScalpPoint.FromDirection(Direction(tenths * Tenth, 0));
        AddPair("Fp", 2, Direction(4 * Tenth, EquatorStep));
        AddPair("O", 2, Direction(4 * Tenth, 9 * EquatorStep));
        AddPair("O", 10, Direction(5 * Tenth, 9 * EquatorStep));
        foreach (var (row, (inner, outer)) in Rows.Index())
        {
            var (middle, end) = (Direction((3 - row) * Tenth, 0), Direction(4 * Tenth, (row + 2) * EquatorStep));
            sites[inner + "z"] = ScalpPoint.FromDirection(middle);
            for (var step = 1; step < 4; step++)
                AddPair(inner, 2 * step, AlongRow(middle, end, step / 4f));
            AddPair(outer, 8, end);
            AddPair(outer, 10, Direction(5 * Tenth, (row + 2) * EquatorStep));
        }

        foreach (var (old, current) in Aliases)
            sites[old] = sites[current];
        return sites;

        void AddPair(string row, int even, Vector3 right)
        {
            sites[Invariant($"{row}{even}")] = ScalpPoint.FromDirection(right);
            sites[Invariant($"{row}{even - 1}")] = ScalpPoint.FromDirection(right with { X = -right.X });
        }
    }

    private static Vector3 Direction(float fromVertex, float azimuth) =>
        new(MathF.Sin(fromVertex) * MathF.Sin(azimuth), MathF.Sin(fromVertex) * MathF.Cos(azimuth), MathF.Cos(fromVertex));

    private static Vector3 AlongRow(Vector3 middle, Vector3 end, float share)
    {
        var normal = Vector3.Normalize(Vector3.Cross(end - middle, Vector3.UnitX));
        var centre = Vector3.Dot(normal, middle) * normal;
        var (from, to) = (middle - centre, end - centre);
        var angle = MathF.Acos(Vector3.Dot(from, to) / from.LengthSquared());
        return centre + (((MathF.Sin((1 - share) * angle) * from) + (MathF.Sin(share * angle) * to)) / MathF.Sin(angle));
    }
}
