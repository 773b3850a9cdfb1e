namespace StreamAverager.Numerics;

/// <summary>Finds where a signal's stamps step back by more than jitter does, so that a stretch of time occurs twice.</summary>
/// <param name="found">Is given the stamps before and after each step.</param>
public sealed class StepBackFinder(Action<double, double> found)
{
    private const double LeastSeconds = 0.25;

    private double _previous = double.NaN, _earlier = double.NaN;

    /// <summary>Takes the next stamps, and what is to be added to them.</summary>
    public void Add(ReadOnlySpan<double> stamps, double offset)
    {
        foreach (var stamp in stamps)
        {
            // The return from one wild stamp is no step.
            if (stamp + offset < Math.Min(_previous, _earlier) - LeastSeconds)
                found(_previous, stamp + offset);
            (_earlier, _previous) = (_previous, stamp + offset);
        }
    }
}
