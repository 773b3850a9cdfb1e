namespace StreamAverager.Numerics;

/// <summary>Follows the least delayed stamps of a run.</summary>
/// <remarks>
/// Transport only ever adds delay, so the earliest stamps of each stretch are far steadier than the rest. A lost packet lifts them for
/// good, which shows even where the jitter is as large as the packet.
/// </remarks>
/// <param name="line">The run's line.</param>
/// <param name="stretch">The samples among which to take the earliest.</param>
internal sealed class StampFloor(StampLine line, int stretch)
{
    // Holding samples back costs latency, which a smaller error than this is not worth.
    private const double LeastRise = 0.01;

    private const int StretchesToLearn = 3, StretchesRemembered = 30;

    private (long Index, double Stamp) _earliest, _earliestBefore;
    private double _variance;
    private int _stretches;

    /// <summary>The distance from the line that some stamp soon gets below, unless samples were lost. Infinite while unknown.</summary>
    public double Ceiling => line.Count == 0 || line.IsExact
        ? double.PositiveInfinity
        : Math.Min(Height(_earliest), Height(_earliestBefore)) + Rise;

    private double Rise => _stretches < StretchesToLearn
        ? double.PositiveInfinity
        : Math.Max(Math.Max(LeastRise, 0.75 * line.Period), 5 * Math.Sqrt(_variance));

    /// <summary>Takes the stamp that the line is about to get.</summary>
    public void Add(double stamp)
    {
        var next = (line.Count, stamp);
        if (line.Count % stretch == 0)
        {
            if (line.Count > stretch)
                Learn(Math.Min(Math.Abs(Height(_earliest) - Height(_earliestBefore)), Rise));
            (_earliestBefore, _earliest) = (line.Count == 0 ? next : _earliest, next);
        }
        else if (Height(next) < Height(_earliest))
        {
            _earliest = next;
        }
    }

    private double Height((long Index, double Stamp) sample) => sample.Stamp - line.Predict((int)(sample.Index - line.Count));

    private void Learn(double change)
    {
        _stretches = Math.Min(_stretches + 1, StretchesRemembered);
        _variance += ((change * change) - _variance) / _stretches;
    }
}
