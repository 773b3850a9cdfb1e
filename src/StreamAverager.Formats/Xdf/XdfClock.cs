using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>One clock offset chunk.</summary>
/// <param name="Position">Where it is in the file.</param>
/// <param name="Time">When it was measured, on the sender's clock.</param>
/// <param name="Offset">What to add to that for the recorder's clock.</param>
internal readonly record struct XdfOffset(long Position, double Time, double Offset);

/// <summary>A stream's clock against the recorder's: a line through the offsets between each two resets of the clock.</summary>
internal sealed class XdfClock
{
    // Drift and network delays move an offset by milliseconds.
    private const double ResetSeconds = 1;

    private const double LeastReach = 600, Day = 86_400;

    private readonly List<XdfOffset> _offsets;
    private readonly List<(RobustLine Line, double From, double To)> _lines = [];
    private readonly bool _isHeld;

    /// <param name="offsets">In the order of the file.</param>
    /// <param name="isHeld">Whether each offset is what a live run applied to the samples after it, rather than a measurement.</param>
    public XdfClock(List<XdfOffset> offsets, bool isHeld)
    {
        (_offsets, _isHeld) = (isHeld ? offsets : [.. offsets.Where((_, i) => !IsStray(offsets, i))], isHeld);
        for (int start = 0, end = 1; end <= _offsets.Count; end++)
        {
            if (!isHeld && end < _offsets.Count && !IsLeap(_offsets[end - 1], _offsets[end]))
                continue;
            var run = _offsets[start..end];
            var line = RobustLine.Fit([.. run.Select(point => (point.Time, point.Offset))], scale: 1e-4);
            _lines.AddRange(Enumerable.Repeat((line, run.Min(point => point.Time), run.Max(point => point.Time)), run.Count));
            start = end;
        }
    }

    /// <summary>The offsets that apply to a sample with this stamp, in the chunk at this position.</summary>
    public RobustLine At(long position, double stamp)
    {
        if (_offsets.Count == 0)
            return default;

        var next = ~_offsets.BinarySearch(new(position, 0, 0), ByPosition.Instance);
        var (before, after) = (Math.Max(next - 1, 0), Math.Min(next, _offsets.Count - 1));

        // After a reset the stamps may repeat earlier ones, so the place in the file narrows the choice down to two.
        var isBefore = _isHeld || Math.Abs(stamp - _offsets[before].Time) <= Math.Abs(stamp - _offsets[after].Time);
        var (line, from, to) = _lines[isBefore ? before : after];

        // A drift holds only near the times at which it was measured. Stamps a day away are on another clock altogether.
        var reach = Math.Max(to - from, LeastReach);
        var nearest = Math.Clamp(stamp, from - reach, to + reach);
        return Math.Abs(stamp - nearest) < Day ? line with { X = line.X + (stamp - nearest) } : line with { Slope = 0 };
    }

    private static bool IsLeap(XdfOffset earlier, XdfOffset later) => Math.Abs(later.Offset - earlier.Offset) > ResetSeconds;

    private static bool IsStray(List<XdfOffset> offsets, int i) =>
        i > 0 && i < offsets.Count - 1 && IsLeap(offsets[i - 1], offsets[i]) && !IsLeap(offsets[i - 1], offsets[i + 1]);

    private sealed class ByPosition : IComparer<XdfOffset>
    {
        public static ByPosition Instance { get; } = new();

        public int Compare(XdfOffset x, XdfOffset y) => x.Position.CompareTo(y.Position);
    }
}
