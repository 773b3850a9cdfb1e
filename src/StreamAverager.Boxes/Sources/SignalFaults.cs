namespace StreamAverager.Boxes;

/// <summary>What is known against stretches of one source's signal, beside its gaps. The boxes that cut it ask here.</summary>
internal sealed class SignalFaults
{
    // After a longer step the sender has started again, and its markers can be told apart by their order.
    private const double LongestStumble = 5;

    // Stamps in Unix time are no finer than this.
    private const double Slack = 1e-6;

    private readonly Spans _bad = new(), _joins = new(), _doubled = new();
    private readonly TimeOrdered<bool> _seams = new();
    private readonly Dictionary<string, double> _lastNotFinite = [];
    private bool _hasOwnRemarks;

    /// <summary>The codes of the graph's conditions. A text that they name is an ordinary code, whatever it says.</summary>
    public IReadOnlyList<CodePattern> Named { get; set; } = [];

    /// <summary>How often the stamps have started again within a connection.</summary>
    public int Restarts { get; private set; }

    /// <summary>The stamp at which they are about to start again; NaN if that is not known.</summary>
    public double RestartAhead { get; private set; } = double.NaN;

    public static SignalFaults Behind(BoxHost host) => (host.Source as LslInletBox)?.Faults ?? new();

    /// <summary>Takes a recording's remarks, which unlike its markers have a length and come in time to restart the filters.</summary>
    public void Begin(IReadOnlyList<Remark> remarks)
    {
        Array.ForEach([_bad, _joins, _doubled], spans => spans.Clear());
        _seams.Keep(double.PositiveInfinity);
        (_hasOwnRemarks, RestartAhead) = (remarks.Count > 0, double.NaN);
        foreach (var remark in remarks.Where(remark => IsRemark(remark.Text) && double.IsFinite(remark.Time)))
        {
            if (remark.IsJoin)
                _seams.Add(remark.Time, true);
            else
                _bad.Add(remark.Time, remark.Time + remark.Seconds);
        }
    }

    /// <summary>True if a marker is a remark on the signal, and so no trial.</summary>
    public bool Take(in Marker marker)
    {
        if (!IsRemark(marker.Code))
            return false;
        if (!_hasOwnRemarks && double.IsFinite(marker.Time))
            (new Remark(marker.Code, marker.Time, 0).IsJoin ? _joins : _bad).Add(marker.Time, marker.Time);
        return true;
    }

    public void NoteStepBack(double before, double after, bool isAhead)
    {
        if (before - after <= LongestStumble)
            _doubled.Add(after, before);
        else
            (Restarts, RestartAhead) = isAhead ? (Restarts, after) : (Restarts + 1, double.NaN);
    }

    public void NoteNotFinite(string channel, double time) => _lastNotFinite[channel] = time;

    /// <summary>The channel at the source that a reference or the like has most likely spread into another.</summary>
    public string SourceOfNotFinite(string channel, bool isAlone) =>
        _lastNotFinite.Count == 0 || (isAlone && _lastNotFinite.ContainsKey(channel))
            ? channel
            : _lastNotFinite.MaxBy(each => each.Value).Key;

    /// <summary>How many of some stamps come before the first join after a time.</summary>
    public int CountBeforeSeam(double previous, ReadOnlySpan<double> stamps, double period)
    {
        // A join is marked at the first sample after it, or half a sample before that.
        if (_seams.CountUpTo(previous + (period / 4)) is var next && next == _seams.Count)
            return stamps.Length;
        var at = stamps.BinarySearch(_seams[next].Time - (period / 4));
        return at < 0 ? ~at : at;
    }

    public bool IsDoubled(double time) => _doubled.Touches(time - Slack, time + Slack);

    /// <summary>Why the samples from one stamp to another must not be used; null if they may.</summary>
    public string? ReasonAgainst(double first, double last, double period) =>
        _bad.Touches(first - (period / 2), last + (period / 2)) ? DropReason.MarkedBad
        : _joins.Touches(first + (period / 4), last + (period / 4)) ? DropReason.Gap
        : null;

    private bool IsRemark(string text) => Remark.IsOne(text, isAnnotation: _hasOwnRemarks) && !IsNamed(text);

    private bool IsNamed(string text) => Named.Any(codes => codes.Names(text));

    /// <summary>Stretches of time, joined where they overlap.</summary>
    private sealed class Spans
    {
        private readonly TimeOrdered<double> _ends = new();

        public void Clear() => _ends.Keep(double.PositiveInfinity);

        public void Add(double start, double end)
        {
            var (first, last) = (_ends.CountBefore(start), _ends.CountUpTo(end));
            if (first > 0 && _ends[first - 1].Item >= start)
                start = _ends[--first].Time;
            end = last > first ? Math.Max(end, _ends[last - 1].Item) : end;
            _ends.Remove(first, last);
            _ends.Add(start, end);
            if (_ends.Count > Limits.WaitingMarkers)
                _ends.TakeFirst();
        }

        public bool Touches(double from, double to) => _ends.CountUpTo(to) is > 0 and var count && _ends[count - 1].Item >= from;
    }
}
