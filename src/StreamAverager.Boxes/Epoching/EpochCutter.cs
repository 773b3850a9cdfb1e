namespace StreamAverager.Boxes;

/// <summary>Keeps a signal's recent past and cuts the epoch around a moment from it.</summary>
internal sealed class EpochCutter
{
    /// <summary>The most samples to add between two rounds of cutting, so that a long block cannot push out awaited ones.</summary>
    public const int Stride = 256;

    // How far a marker may be from its samples around a leap of the clock.
    private const double Straggle = 5;

    private readonly SignalHistory _history;
    private readonly double[] _epoch;
    private readonly int _first, _last;
    private readonly double _rate;

    // Where the signal's timeline begins, and what it means for an epoch to reach back further.
    private (double Stamp, string Reason) _origin = (double.NaN, DropReason.BeforeStart);
    private (double From, double To) _lastBreak = (double.NaN, double.NaN);

    /// <param name="signal">The signal.</param>
    /// <param name="first">The epoch's first sample, counted from time zero.</param>
    /// <param name="last">Its last.</param>
    /// <param name="historySeconds">How long after an epoch's end its marker may come.</param>
    public EpochCutter(SignalLayout signal, int first, int last, double historySeconds)
    {
        var capacity = Math.Max(last, 0) - (double)Math.Min(first, 0) + Math.Ceiling(historySeconds * signal.Rate) + Stride + 2;
        Limits.CheckMatrix(last - (double)first + 1, signal.Channels.Count, "end");
        Limits.CheckMemory(capacity * (signal.Channels.Count + 2) * sizeof(double), "history");
        (_first, _last, _rate) = (first, last, signal.Rate);
        _history = new SignalHistory(signal.Channels.Count, (int)capacity);
        _epoch = new double[(last - first + 1) * signal.Channels.Count];
    }

    public SignalHistory History => _history;

    /// <summary>The epoch last cut.</summary>
    public ReadOnlySpan<double> Epoch => _epoch;

    /// <summary>The stamp of the newest sample; NaN before the first.</summary>
    public double Newest => _history.IsEmpty ? double.NaN : _history.StampOf(_history.End - 1);

    /// <summary>Whether the epoch at a time needs samples that have already come.</summary>
    public bool HasBegun(double time) => time + (Math.Min(_first, 0) / _rate) <= Newest;

    /// <summary>Whether a marker that comes just after time went back belongs to the time before, whose samples are gone.</summary>
    public bool IsLeftBehind(double time) =>
        Newest - _lastBreak.To < Straggle && Math.Abs(time - _lastBreak.From) < Straggle && time - Newest > Straggle;

    /// <summary>The markers have started again too, so none of the time before is still to come.</summary>
    public void ExpectNoneLeftBehind() => _lastBreak = (double.NaN, double.NaN);

    /// <summary>Gives up the samples so far.</summary>
    public void Forget()
    {
        _history.Break(double.NegativeInfinity);
        _origin.Reason = DropReason.Gap;
    }

    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> stamps, bool afterBreak)
    {
        if (afterBreak && !_history.IsEmpty)
        {
            _lastBreak = (Newest, stamps[0]);
            _history.Break(stamps[0]);
            _origin.Reason = _history.IsEmpty ? DropReason.Gap : _origin.Reason;
        }

        if (_history.IsEmpty)
            _origin.Stamp = stamps[0];
        _history.Add(values, stamps);
    }

    /// <summary>False while samples are still to come. Otherwise <see cref="Epoch"/> is filled, or there is a reason.</summary>
    public bool TryCut(double time, out string? dropReason)
    {
        dropReason = null;
        var after = _history.FirstAtOrAfter(time);
        if (after == _history.End)
            return false;

        var hasBefore = after > _history.Start;
        var zero = hasBefore && time - _history.StampOf(after - 1) <= _history.StampOf(after) - time ? after - 1 : after;
        var isOffTheSignal = Math.Abs(_history.StampOf(zero) - time) * _rate > 0.5 && !(hasBefore && _history.IsUnbroken(after - 1, after));
        var (from, to) = (zero + Math.Min(_first, 0), zero + Math.Max(_last, 0));
        if (from < _history.Start || (isOffTheSignal && !hasBefore))
            dropReason = ReachesBeforeOrigin(time) ? _origin.Reason : DropReason.TooLate;
        else if (isOffTheSignal || !_history.IsUnbroken(from, Math.Min(to, _history.End - 1)))
            dropReason = DropReason.Gap;
        else if (to >= _history.End)
            return false;
        else
            _history.CopyTo(zero + _first, _epoch);
        return true;
    }

    private bool ReachesBeforeOrigin(double time) =>
        _history.StampOf(_history.Start) == _origin.Stamp || time + (_first / _rate) < _origin.Stamp;
}
