using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>The last seconds of a signal, as the least and greatest value in each of a ring of short bins. No bin spans a break.</summary>
internal sealed class Envelope
{
    private const double FinestBin = 0.004, MostValues = 4 << 20;

    private readonly Extremes _open;
    private readonly float[] _lowest, _highest;
    private readonly (double Time, bool AfterBreak)[] _bins;
    private readonly int _channels, _binSamples;
    private long _end;
    private int _filled;

    public Envelope(SignalLayout layout)
    {
        (Layout, _channels, _open) = (layout, layout.Channels.Count, new Extremes(layout.Channels.Count));
        var samples = SignalLook.MostSeconds * layout.Rate;
        _binSamples = (int)Math.Max(Math.Floor(FinestBin * layout.Rate), Math.Ceiling(samples * _channels / MostValues));
        _bins = new (double, bool)[(int)(samples / _binSamples) + 2];
        (_lowest, _highest) = (new float[_bins.Length * _channels], new float[_bins.Length * _channels]);
    }

    public SignalLayout Layout { get; }

    /// <summary>The stamp of the newest sample; NaN before the first.</summary>
    public double Newest { get; private set; } = double.NaN;

    public void Add(in SignalBlock block)
    {
        if (block.AfterBreak)
            CloseBin();
        if (block.Stamps[0] < Newest)
            (_end, _filled) = (0, 0);
        for (var taken = 0; taken < block.Stamps.Length;)
        {
            if (_filled == 0)
            {
                _bins[_end % _bins.Length] = (block.Stamps[taken], block.AfterBreak && taken == 0);
                _open.Clear();
            }

            var count = Math.Min(block.Stamps.Length - taken, _binSamples - _filled);
            _open.Add(block.Values.Slice(taken * _channels, count * _channels));
            (taken, _filled) = (taken + count, _filled + count);
            if (_filled == _binSamples)
                CloseBin();
        }

        Newest = block.Stamps[^1];
    }

    /// <summary>The last seconds, with bins joined into about as many columns as are asked for.</summary>
    public SignalLook Look(string box, double seconds, int columns)
    {
        var first = _end;
        while (first > Math.Max(_end - _bins.Length + 1, 0) && _bins[(first - 1) % _bins.Length].Time >= Newest - seconds)
            first--;

        // Columns begin at fixed bins, so that a trace keeps its shape as it scrolls.
        var join = Math.Max((long)Math.Ceiling(seconds * Layout.Rate / _binSamples / columns), 1);
        var starts = new List<int>();
        for (var bin = first; bin < _end; bin++)
        {
            if (bin == first || bin % join == 0 || _bins[bin % _bins.Length].AfterBreak)
                starts.Add((int)(bin - first));
        }

        var heads = starts.ConvertAll(start => _bins[(first + start) % _bins.Length]);
        return new SignalLook(
            box, Layout, [.. heads.Select(head => head.Time)], [.. Enumerable.Range(0, heads.Count).Where(i => heads[i].AfterBreak)],
            Join(_lowest, first, starts, sign: -1), Join(_highest, first, starts, sign: 1));
    }

    private float[][] Join(float[] bins, long first, List<int> starts, float sign)
    {
        float[][] traces = [.. Enumerable.Range(0, _channels).Select(_ => new float[starts.Count])];
        for (var column = 0; column < starts.Count; column++)
        {
            var (from, to) = (first + starts[column], column + 1 < starts.Count ? first + starts[column + 1] : _end);
            for (var bin = from; bin < to; bin++)
            {
                var row = bins.AsSpan((int)(bin % _bins.Length) * _channels, _channels);
                for (var i = 0; i < row.Length; i++)
                    traces[i][column] = bin == from ? row[i] : sign * MathF.Max(sign * row[i], sign * traces[i][column]);
            }
        }

        return traces;
    }

    private void CloseBin()
    {
        if (_filled == 0)
            return;
        var at = (int)(_end++ % _bins.Length) * _channels;
        for (var i = 0; i < _channels; i++)
            (_lowest[at + i], _highest[at + i]) = ((float)_open.Lowest[i], (float)_open.Highest[i]);
        _filled = 0;
    }
}
