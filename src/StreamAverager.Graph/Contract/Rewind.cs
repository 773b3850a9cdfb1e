namespace StreamAverager.Graph;

/// <summary>Tells a sender whose stamps start again from one whose stamps only stumble.</summary>
public static class Rewind
{
    private const double LeastSeconds = 2;

    /// <summary>False if either time is NaN.</summary>
    public static bool IsBetween(double before, double after) => before - after > LeastSeconds;
}
