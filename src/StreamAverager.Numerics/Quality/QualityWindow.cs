namespace StreamAverager.Numerics;

/// <summary>The stretch of an epoch, in seconds, over which a data-quality measure is taken.</summary>
public readonly record struct QualityWindow(double Start, double End)
{
    private const int PerSecond = 10;

    // Of a sample. It keeps rounding in the times from deciding a tie or an edge.
    private const double Slack = 1e-6;

    /// <summary>From the first sample through time zero; null if that is not two samples.</summary>
    public static QualityWindow? BaselineOf(Axis axis) => axis is { Kind: AxisKind.Time, Count: > 1 } && axis.Points[1] * axis.Rate <= Slack
        ? new QualityWindow(axis.Points[0], Math.Min(axis.Points[^1], 0))
        : null;

    /// <summary>ERPLAB's default windows: 100 ms long, aligned to time zero and wholly inside the epoch.</summary>
    public static QualityWindow[] Tiling(Axis axis)
    {
        if (axis.Kind != AxisKind.Time || axis.Rate < PerSecond)
            return [];
        var first = (int)Math.Ceiling((axis.Points[0] - (Slack / axis.Rate)) * PerSecond);
        var last = (int)Math.Floor((axis.Points[^1] + (Slack / axis.Rate)) * PerSecond);
        var starts = Enumerable.Range(first, Math.Max(last - first, 0));
        return [.. starts.Select(i => new QualityWindow((double)i / PerSecond, (i + 1.0) / PerSecond))];
    }

    /// <summary>
    /// Its rows, with each edge at the nearest sample and, as in ERPLAB, the earlier on a tie, unless the epoch began at the later.
    /// Null if it reaches outside.
    /// </summary>
    public Range? RowsIn(Axis axis)
    {
        var (first, last) = (Nearest(Start), Nearest(End));
        return axis.Kind == AxisKind.Time && first >= 0 && first <= last && last < axis.Count ? (int)first..((int)last + 1) : null;

        double Nearest(double time) => Samples.In(time, axis.Rate) == Samples.In(axis.Points[0], axis.Rate)
            ? 0
            : Math.Ceiling(((time - axis.Points[0]) * axis.Rate) - 0.5 - Slack);
    }
}
