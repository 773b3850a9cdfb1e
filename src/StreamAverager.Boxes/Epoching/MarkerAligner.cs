namespace StreamAverager.Boxes;

/// <summary>Finds each marker's own onset among those of another box, such as a photodiode's, and measures the lag between them.</summary>
internal sealed class MarkerAligner
{
    /// <summary>The most seconds between a marker and its onset. No display is this slow.</summary>
    public const double Reach = 0.25;

    // Markers this close tell of one event, and share its onset.
    private const double Together = 0.05;

    // A marker is not this much out of order, unless time has started again.
    private const double Disorder = 5;

    private readonly TimeOrdered<bool> _onsets = new(), _markers = new();
    private double _measured = double.NaN, _mean, _squares;
    private long _count;

    public void NoteOnset(double time) => Note(_onsets, time);

    /// <summary>Every marker counts, since one that feeds no condition may have an onset too.</summary>
    public void NoteMarker(double time) => Note(_markers, time);

    public void ForgetBefore(double time)
    {
        _onsets.Keep(time);
        _markers.Keep(time);
    }

    /// <summary>Null if there is none in reach, or if the nearest is nearer to another trial's marker.</summary>
    public double? OnsetOf(double time)
    {
        var onset = _onsets.Nearest(time);
        if (!(Math.Abs(onset - time) <= Reach) || Math.Abs(_markers.Nearest(onset) - time) > Together)
            return null;

        // A marker that feeds several conditions asks once for each.
        if (time != _measured)
        {
            var step = onset - time - _mean;
            _mean += step / ++_count;
            (_squares, _measured) = (_squares + (step * (onset - time - _mean)), time);
        }

        return onset;
    }

    public string Describe(string box) => _count == 0
        ? Invariant($"no marker had an onset of '{box}' within {Reach} s")
        : Invariant($"{_count} markers aligned to '{box}': lag {1e3 * _mean:0.0} ms")
            + (_count > 1 ? Invariant($", jitter {1e3 * Math.Sqrt(_squares / (_count - 1)):0.0} ms (SD)") : "");

    private static void Note(TimeOrdered<bool> times, double time)
    {
        if (!double.IsFinite(time))
            return;
        times.Keep(double.NegativeInfinity, time + Disorder);
        times.Add(time, true);
        if (times.Count > Limits.WaitingMarkers)
            times.TakeFirst();
    }
}
