namespace StreamAverager.Formats;

/// <summary>
/// Even times for rows whose stamps have too few decimals for their rate, so that some repeat or skip. A time leaves the line only as far
/// as it must to round to its stamp, and a step that no rounding can give is a loss.
/// </summary>
/// <param name="Unit">The seconds of the last decimal.</param>
/// <param name="Period">The seconds between samples.</param>
internal sealed record RoundedTimes(double Unit, double Period)
{
    /// <summary>Null unless the steps between rows are those of such stamps.</summary>
    public static RoundedTimes? Fit(double[] steps)
    {
        var unit = Array.Find([1e-2, 1e-3, 1e-4], last => steps.All(step => Math.Abs(Math.IEEERemainder(step, last)) < 0.01 * last));
        if (unit == 0)
            return null;

        // Rounding gives steps of only two sizes. A few of two units among many of one may as well be lost samples.
        var counts = steps.CountBy(step => Math.Round(step / unit)).ToDictionary();
        var (none, one, two) = (counts.GetValueOrDefault(0), counts.GetValueOrDefault(1), counts.GetValueOrDefault(2));
        var period = none > 0 && one > 0 && none + one >= 0.99 * steps.Length ? unit * one / (none + one)
            : Math.Min(one, two) >= 0.05 * steps.Length && one + two >= 0.99 * steps.Length ? unit * (one + (2.0 * two)) / (one + two)
            : 0;
        var fit = new RoundedTimes(unit, period);
        return period > 0 && fit.IsSteady(steps) ? fit : null;
    }

    /// <summary>A function that is given the stamps in order.</summary>
    public Func<double, double> Start()
    {
        var (stamp, time) = (double.NaN, double.NaN);
        return next =>
        {
            var samples = next - stamp > LongestStep ? Math.Max(Math.Round((next - time) / Period), 2) : 1;
            stamp = next;
            return time = double.IsNaN(time) ? next : Math.Clamp(time + (samples * Period), next - (Unit / 2), next + (Unit / 2));
        };
    }

    private double LongestStep => (Math.Ceiling(Period / Unit) + 0.5) * Unit;

    // Rows that were stamped a clump at a time repeat their stamps too, but for longer.
    private bool IsSteady(double[] steps)
    {
        var (run, longest) = (0, 0);
        foreach (var step in steps)
            longest = Math.Max(longest, run = step < Unit / 2 ? run + 1 : 0);
        return longest <= Math.Ceiling(Unit / Period) && steps.Where(step => step > LongestStep).Sum() < 0.5 * steps.Length * Period;
    }
}
