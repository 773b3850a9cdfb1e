namespace StreamAverager.Lsl;

/// <summary>One measurement of what to add to a remote stamp. The truth lies within half the round trip of it.</summary>
internal readonly record struct ClockReading(double Offset, double RoundTrip, double Time);

/// <summary>The best offset that the readings so far support. One thread adds; any may read.</summary>
internal sealed class ClockEstimate
{
    // How fast two PC clocks may drift apart, in seconds per second.
    private const double Drift = 50e-6;

    private ClockReading? _best;
    private double _offset = double.NaN;

    public double? Offset => Volatile.Read(ref _offset) is var offset && double.IsFinite(offset) ? offset : null;

    public void Add(ClockReading reading)
    {
        if (_best is { } best)
        {
            // A quick old reading beats a slow new one, unless they cannot both be true because a clock was set.
            var doubt = (best.RoundTrip / 2) + (Drift * (reading.Time - best.Time));
            if (doubt < reading.RoundTrip / 2 && Math.Abs(reading.Offset - best.Offset) <= doubt + (reading.RoundTrip / 2))
                return;
        }

        _best = reading;
        // On one machine the offset is exactly 0, and the noise of measuring it could only move a marker to the wrong sample.
        Volatile.Write(ref _offset, Math.Abs(reading.Offset) <= (reading.RoundTrip / 2) + 1e-6 ? 0 : reading.Offset);
    }
}
