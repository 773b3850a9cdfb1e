using System.Runtime.InteropServices;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Learns the times of a signal's samples as a source box would give them, to tell afterwards which is at a time.</summary>
internal sealed class SampleTimes(double rate)
{
    // Of a sample. Times are kept as straight pieces that stray no further, so even stamps take no room at all.
    private const double Tolerance = 0.01;

    private readonly List<List<Piece>> _runs = [];
    private readonly List<double> _held = [];
    private StampSmoother _smoother = new(rate);
    private double[] _even = [];
    private long _count;
    private double _previous;
    private bool _isAfterBreak = true;

    /// <summary>The first sample after each gap or leap.</summary>
    public IEnumerable<long> Seams => _runs.Skip(1).Select(run => run[0].First);

    public void Add(in RawBlock block)
    {
        for (var i = 0; i < block.Count; i++)
            _held.Add(double.IsFinite(block.TimeOf(i)) ? block.TimeOf(i) : (_held is [.., var last] ? last : _previous) + (1 / rate));
        Settle(final: false);
    }

    /// <summary>Says that no sample follows on from those so far.</summary>
    public void Break()
    {
        Settle(final: true);
        (_smoother, _isAfterBreak) = (new(rate), true);
    }

    /// <summary>The samples nearest to a time: none in a gap or outside the signal, and several if the clock was set back.</summary>
    public IEnumerable<long> At(double time)
    {
        for (var i = 0; i < _runs.Count; i++)
        {
            var (run, end) = (_runs[i], i + 1 < _runs.Count ? _runs[i + 1][0].First : _count);
            var reach = (0.5 + Tolerance) / rate;
            if (time < run[0].Time - reach || time > run[^1].TimeOf(end - 1) + reach)
                continue;
            var piece = run[Math.Max(~run.BinarySearch(new(long.MaxValue, time, 0)) - 1, 0)];

            // Of two samples that are equally near, an epoch is cut at the earlier.
            yield return Math.Clamp(piece.First + (long)Math.Ceiling(((time - piece.Time) / piece.Period) - 0.5), run[0].First, end - 1);
        }
    }

    private void Settle(bool final)
    {
        if (_even.Length < _held.Count)
            _even = new double[2 * _held.Count];
        var done = 0;
        while (_smoother.Settle(CollectionsMarshal.AsSpan(_held)[done..], _even, final) is ( > 0 and var count, var jump))
        {
            _isAfterBreak |= jump is not null;
            foreach (var time in _even.AsSpan(0, count))
                Note(time);
            done += count;
        }

        _held.RemoveRange(0, done);
    }

    private void Note(double time)
    {
        if (_isAfterBreak)
            _runs.Add([new(_count, time, 1 / rate)]);
        else if (Math.Abs(time - _runs[^1][^1].TimeOf(_count)) * rate > Tolerance)
            _runs[^1].Add(new(_count, time, Math.Clamp(time - _previous, 0.9 / rate, 1.1 / rate)));
        (_count, _previous, _isAfterBreak) = (_count + 1, time, false);
    }

    private readonly record struct Piece(long First, double Time, double Period) : IComparable<Piece>
    {
        public double TimeOf(long sample) => Time + ((sample - First) * Period);

        public int CompareTo(Piece other) => (Time, First).CompareTo((other.Time, other.First));
    }
}
