namespace StreamAverager.Analysis;

/// <summary>Neighbouring points at which an effect has one sign and passes the two-sided 5% limit of t.</summary>
/// <param name="Mass">The sum of their t.</param>
/// <param name="P">The chance that some cluster would be as large without any effect.</param>
/// <param name="Stretches">Where it lies, a channel at a time.</param>
public sealed record Cluster(double Mass, double P, IReadOnlyList<ClusterStretch> Stretches)
{
    /// <summary>Its first point, which is not the effect's onset.</summary>
    public double Start => Stretches.Min(stretch => stretch.Start);

    /// <summary>Its last point, which is not the effect's end.</summary>
    public double End => Stretches.Max(stretch => stretch.End);

    /// <summary>The channels that it reaches.</summary>
    public IEnumerable<string> Channels => Stretches.Select(stretch => stretch.Channel).Distinct();
}

/// <summary>An unbroken run of a cluster's points at one channel, with both ends included.</summary>
public sealed record ClusterStretch(string Channel, double Start, double End);
