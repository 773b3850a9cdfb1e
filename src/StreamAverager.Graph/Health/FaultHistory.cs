namespace StreamAverager.Graph;

/// <summary>When one channel had a kind of fault, by the signal's stamps.</summary>
/// <remarks>
/// A box is told only of faults that the source must have found by then. What else it has found depends on chunk sizes and speed.
/// </remarks>
internal sealed class FaultHistory
{
    private const int MostKept = 1000;

    // A filter spreads a jump in the level. A high-pass at 0.1 Hz takes this long to shrink it by e, and one of this size does no harm.
    private const double RingSeconds = 2.25, HarmlessJump = 50, LongestRing = 30;

    private readonly List<Fault> _faults = [];

    public bool IsOpen => _faults is [.., { End: double.PositiveInfinity }];

    /// <param name="onset">The earliest that it can have begun.</param>
    /// <param name="now">When it was found.</param>
    /// <param name="jump">The microvolts by which the level changed.</param>
    public void Begin(double onset, double now, double jump)
    {
        if (_faults.Count == MostKept)
            _faults.RemoveRange(0, MostKept / 2);
        _faults.Add(new Fault(onset, now, jump > HarmlessJump, double.PositiveInfinity));
    }

    public void End(double now, double jump) => _faults[^1] = _faults[^1] with
    {
        End = now + (jump > HarmlessJump ? Math.Min(RingSeconds * Math.Log(jump / HarmlessJump), LongestRing) : 0),
    };

    public void Clear() => _faults.Clear();

    /// <summary>Whether a fault, or a filter's ringing around it, reaches into a stretch.</summary>
    /// <param name="from">The stretch's first stamp.</param>
    /// <param name="to">Its last.</param>
    /// <param name="lookahead">The seconds by which the source is sure to be ahead.</param>
    public bool Touches(double from, double to, double lookahead)
    {
        for (var i = _faults.Count - 1; i >= 0 && _faults[i].End + LongestRing >= from; i--)
        {
            if (_faults[i] is var fault && fault.End >= from && fault.Found <= to + lookahead && (fault.Onset <= to || fault.IsAbrupt))
                return true;
        }

        return false;
    }

    private readonly record struct Fault(double Onset, double Found, bool IsAbrupt, double End);
}
