namespace StreamAverager.Numerics;

/// <summary>Puts the stamps of a regular signal on an even grid, and finds where the signal breaks. Not thread-safe.</summary>
/// <remarks>
/// A late stamp may be a delay or a loss, and only what follows tells which: after a delay the stamps come back to the line. So a
/// doubtful sample stays unsettled for up to a second of further samples. Each verdict depends on the stamps alone, never on how
/// they were chunked or when they came. Stamps that are already even are not changed.
/// </remarks>
public sealed class StampSmoother
{
    // A stamp further off than this is a break whatever follows.
    private const double CertainSeconds = 2;

    // Once the jitter is known, so is a stamp this much too early: the run began within a backlog, and all its stamps were late.
    private const double CertainlyEarlySeconds = 0.25;

    // A run tells its rate once it is this long.
    private const double MeasuringSeconds = 2;

    private readonly double _rate;
    private readonly int _lookAhead;
    private readonly StampLine _line;
    private readonly StampFloor _floor;
    private double _variance, _weight, _previous;

    // The samples since a run last told its rate, and the stamp of the first.
    private (long Count, double Since) _unmeasured;

    /// <summary>Starts from the declared rate.</summary>
    public StampSmoother(double rate)
    {
        (_rate, _lookAhead, _line) = (rate, Math.Max(Samples.In(1, rate), 4), new StampLine(rate));
        _floor = new StampFloor(_line, _lookAhead / 2);
    }

    private enum Verdict { Jitter, Break, Undecided }

    /// <summary>The root mean square distance of recent stamps from the grid, in seconds.</summary>
    internal double Jitter => Math.Sqrt(_variance);

    /// <summary>The rate that the stamps show, once there are enough to tell.</summary>
    public double? MeasuredRate { get; private set; }

    /// <summary>Settles as many leading stamps as form one unbroken run. Offer the rest again, with any that have come since.</summary>
    /// <param name="stamps">The stamps not yet settled.</param>
    /// <param name="smoothed">Receives the settled ones.</param>
    /// <param name="final">No more will follow, so a doubt counts as a break.</param>
    /// <returns>How many were settled and, if they follow a break, the seconds by which time jumped there.</returns>
    public (int Count, double? Jump) Settle(ReadOnlySpan<double> stamps, Span<double> smoothed, bool final)
    {
        double? jump = null;
        for (var i = 0; i < stamps.Length; i++)
        {
            var residual = _line.Count == 0 ? 0 : stamps[i] - _line.Predict();
            if (IsFirstSeam(residual))
                _variance = Math.Max(_variance, residual * residual);

            var limit = Math.Max(0.75 / _rate, 4 * Jitter);
            var verdict = Math.Abs(residual) <= limit ? Verdict.Jitter : JudgeStraggler(stamps[i..], residual, limit);
            if (verdict == Verdict.Jitter && JudgeFloor(stamps[i..]) is var floor && !(final && floor == Verdict.Undecided))
                verdict = floor;

            if (verdict == Verdict.Jitter)
            {
                smoothed[i] = Accept(stamps[i], residual, limit);
            }
            else if (i > 0 || (verdict == Verdict.Undecided && !final))
            {
                return (i, jump);
            }
            else
            {
                jump = residual;
                _unmeasured.Count = Math.Abs(residual) > CertainSeconds ? 0 : _unmeasured.Count;
                _line.Restart();
                smoothed[i] = Accept(stamps[i], 0, limit);
            }
        }

        return (stamps.Length, jump);
    }

    // A sender that stamps once per chunk looks exact until its second chunk. A small step there is jitter, unless it is whole samples.
    private bool IsFirstSeam(double residual) =>
        _line.IsExact && _line.Count <= MeasuringSeconds * _rate && Math.Abs(residual) <= 0.1 * _line.Count / _rate
        && Math.Abs(Math.IEEERemainder(residual, _line.Period)) > 0.01 * _line.Period;

    private Verdict JudgeStraggler(ReadOnlySpan<double> stamps, double first, double limit)
    {
        double furthest = 0, comeback = 0;
        var near = Math.Max(0.5 / _rate, Jitter);
        var certain = first < 0 && MeasuredRate is not null ? CertainlyEarlySeconds : CertainSeconds;
        for (var i = 0; i < Math.Min(stamps.Length, _lookAhead); i++)
        {
            var distance = Math.Sign(first) * (stamps[i] - _line.Predict(i));
            if (Math.Abs(distance) > Math.Max(certain, 2 * limit))
                return Verdict.Break;

            // Jitter goes both ways and losses only one, so the size of a comeback measures jitter that has not been learnt yet.
            furthest = Math.Max(furthest, distance);
            comeback = Math.Max(comeback, furthest - distance);
            if (distance <= Math.Max(near, comeback / 2))
                return Verdict.Jitter;
        }

        return stamps.Length < _lookAhead ? Verdict.Undecided : Verdict.Break;
    }

    private Verdict JudgeFloor(ReadOnlySpan<double> stamps)
    {
        var ceiling = _floor.Ceiling;
        for (var i = 0; i < Math.Min(stamps.Length, _lookAhead); i++)
        {
            if (stamps[i] - _line.Predict(i) <= ceiling)
                return Verdict.Jitter;
        }

        return stamps.Length < _lookAhead ? Verdict.Undecided : Verdict.Break;
    }

    private double Accept(double stamp, double residual, double limit)
    {
        _floor.Add(stamp);
        if (Math.Abs(residual) > limit)
        {
            // A straggler may pull the line only so far.
            residual = Math.CopySign(limit, residual);
            stamp = _line.Predict() + residual;
            _line.MarkInexact();
        }

        _line.Add(stamp);
        Measure(stamp);
        if (!_line.IsExact || _line.Count > 2)
        {
            _weight = Math.Min(_weight + 1, 10.0 * _lookAhead);
            _variance += ((residual * residual) - _variance) / _weight;
        }

        // A young line moves a lot, and stamps must still rise.
        return _previous = _line.IsExact ? stamp : Math.Max(_line.Predict(-1), _previous + (0.1 / _rate));
    }

    private void Measure(double stamp)
    {
        if (_line.Count > MeasuringSeconds * _rate)
            (MeasuredRate, _unmeasured.Count) = (1 / _line.Period, 0);
        else if (_unmeasured.Count++ == 0)
            _unmeasured.Since = stamp;
        // A declared rate that is far off breaks every run at once, and then only the count across the breaks shows the true one.
        else if (MeasuredRate is null && _unmeasured.Count > 3 * MeasuringSeconds * _rate && stamp > _unmeasured.Since)
            MeasuredRate = (_unmeasured.Count - 1) / (stamp - _unmeasured.Since);
    }
}
