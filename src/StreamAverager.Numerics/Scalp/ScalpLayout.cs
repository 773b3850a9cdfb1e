namespace StreamAverager.Numerics;

/// <summary>How electrodes lie to each other. One without a position is null.</summary>
public static class ScalpLayout
{
    // Squared chords of the unit sphere, for 70° and 9°. The rows of the 10-20 system are 45° apart.
    private const double Furthest = 1.316, MirrorTolerance = 0.025;

    // Below 1, so that rounding does not decide whether the diagonals of a square count.
    private const double Between = 0.95;

    /// <summary>
    /// For each electrode, those within 70° with no third between them, which is to say inside the circle that has the two as its
    /// diameter. That is Gabriel's graph, which suits a dense cap and a single row alike.
    /// </summary>
    public static int[][] Neighbours(IReadOnlyList<ScalpPoint?> places)
    {
        double[][] apart = [.. places.Select(one => places.Select(other => SquaredChord(one, other)).ToArray())];
        int[] all = [.. Enumerable.Range(0, places.Count)];
        return Array.ConvertAll(all, i => Array.FindAll(all, j => i != j && apart[i][j] <= Furthest && !IsParted(i, j)));

        bool IsParted(int i, int j) => Array.Exists(all, k => k != i && k != j && apart[i][k] + apart[j][k] < Between * apart[i][j]);
    }

    /// <summary>For each electrode, the one at its place in the other hemisphere: itself on the midline, and null without one.</summary>
    public static int?[] Mirrors(IReadOnlyList<ScalpPoint?> places)
    {
        int?[] nearest = [.. places.Select(place => place is { } point ? Nearest(point with { X = -point.X }) : null)];
        return [.. nearest.Select((mirror, i) => mirror is { } other && nearest[other] == i ? mirror : null)];

        int? Nearest(ScalpPoint point) =>
            places.Select(other => SquaredChord(point, other)).Index().MinBy(each => each.Item) is { Item: <= MirrorTolerance } best
                ? best.Index
                : null;
    }

    private static double SquaredChord(ScalpPoint? one, ScalpPoint? other) =>
        one is { } a && other is { } b ? 2 - a.CosineTo(b) - b.CosineTo(a) : double.PositiveInfinity;
}
