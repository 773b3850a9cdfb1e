namespace StreamAverager.Numerics;

/// <summary>Puts the stamps of a regular signal on an even grid, and finds where the signal breaks. Not thread-safe.</summary>
/// <remarks>
/// A late stamp may be a delay or a loss, and only what follows tells which: after a delay the stamps come back to the line. So a
/// doubtful sample stays unsettled for up to half a second of further samples. Each verdict depends on the stamps alone, never on how
/// they were chunked or when they came. Stamps that are already even are not changed.
/// </remarks>
internal sealed class StampSmoother(double rate)
{
    // A stamp further off than this is a break whatever follows.
    private const double CertainSeconds = 2;

    private readonly StampLine _line = new(rate);
    private readonly int _lookAhead = Math.Max(Samples.In(0.5, rate), 4);
    private double _variance, _weight, _previous;

    private enum Verdict { Jitter, Break, Undecided }

    /// <summary>The root mean square distance of recent stamps from the grid, in seconds.</summary>
    public double Jitter => Math.Sqrt(_variance);

    /// <summary>The rate that the stamps show, once the run since the last break is long enough to tell.</summary>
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
            var limit = Math.Max(0.75 / rate, 4 * Jitter);
            if (Math.Abs(residual) <= limit)
            {
                smoothed[i] = Accept(stamps[i], residual);
                continue;
            }

            var verdict = Judge(stamps[i..], residual, limit);
            if (verdict == Verdict.Jitter)
            {
                // A straggler may pull the line only so far.
                var pull = Math.CopySign(limit, residual);
                _line.MarkInexact();
                smoothed[i] = Accept(_line.Predict() + pull, pull);
            }
            else if (i > 0 || (verdict == Verdict.Undecided && !final))
            {
                return (i, jump);
            }
            else
            {
                jump = residual;
                _line.Restart();
                smoothed[i] = Accept(stamps[i], 0);
            }
        }

        return (stamps.Length, jump);
    }

    private Verdict Judge(ReadOnlySpan<double> stamps, double first, double limit)
    {
        double furthest = 0, comeback = 0;
        var near = Math.Max(0.5 / rate, Jitter);
        for (var i = 0; i < Math.Min(stamps.Length, _lookAhead); i++)
        {
            var distance = Math.Sign(first) * (stamps[i] - _line.Predict(i));
            if (Math.Abs(distance) > Math.Max(CertainSeconds, 2 * limit))
                return Verdict.Break;

            // Jitter goes both ways and losses only one, so the size of a comeback measures jitter that has not been learnt yet.
            furthest = Math.Max(furthest, distance);
            comeback = Math.Max(comeback, furthest - distance);
            if (distance <= Math.Max(near, comeback / 2))
                return Verdict.Jitter;
        }

        return stamps.Length < _lookAhead ? Verdict.Undecided : Verdict.Break;
    }

    private double Accept(double stamp, double residual)
    {
        _line.Add(stamp);
        if (_line.Count > 2 * rate)
            MeasuredRate = 1 / _line.Period;
        if (!_line.IsExact || _line.Count > 2)
        {
            _weight = Math.Min(_weight + 1, 20.0 * _lookAhead);
            _variance += ((residual * residual) - _variance) / _weight;
        }

        // A young line moves a lot, and stamps must still rise.
        return _previous = _line.IsExact ? stamp : Math.Max(_line.Predict(-1), _previous + (0.1 / rate));
    }
}
