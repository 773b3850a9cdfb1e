namespace StreamAverager.Boxes;

/// <summary>Cuts a signal into windows on a box's behalf, and keeps their account. The pace starts again after each break.</summary>
internal sealed class WindowCutter
{
    private readonly BoxHost _host;
    private readonly Action<Matrix> _emit;
    private readonly double[] _values, _stamps;
    private readonly int _channels, _step;
    private readonly SignalFaults? _faults;
    private readonly bool _keepNonFinite;

    // Negative while skipping the samples between two windows.
    private int _filled;

    public WindowCutter(
        BoxHost host, Action<Matrix> emit, SignalLayout signal, int length, int step, bool keepNonFinite, string lengthSetting)
    {
        Limits.CheckMatrix(length, signal.Channels.Count, lengthSetting);
        (_host, _emit, _channels, _step, _keepNonFinite) = (host, emit, signal.Channels.Count, step, keepNonFinite);
        (_values, _stamps) = (new double[length * _channels], new double[length]);
        // A source's own chunks are the signal itself, and none may be missing.
        _faults = host.Plan.Inputs is [] || signal.Rate == 0 ? null : SignalFaults.Behind(host);

        // The samples of an irregular stream have numbers, but no times.
        var axis = signal.Rate > 0
            ? Axis.OfTime(0, length, signal.Rate)
            : Axis.OfFeatures([.. Enumerable.Range(1, length).Select(i => Invariant($"{i}"))]);
        Layout = new MatrixLayout(signal.Channels, axis);
    }

    public MatrixLayout Layout { get; }

    public void Add(in SignalBlock block)
    {
        if (block.AfterBreak)
            Abandon(DropReason.Gap);

        for (var taken = 0; taken < block.Stamps.Length;)
        {
            var count = Math.Min(block.Stamps.Length - taken, _filled < 0 ? -_filled : _stamps.Length - _filled);
            if (_filled >= 0)
            {
                block.Stamps.Slice(taken, count).CopyTo(_stamps.AsSpan(_filled));
                block.Values.Slice(taken * _channels, count * _channels).CopyTo(_values.AsSpan(_filled * _channels));
            }

            (taken, _filled) = (taken + count, _filled + count);
            if (_filled == _stamps.Length)
                Complete();
        }
    }

    /// <summary>Gives up the windows that have begun.</summary>
    public void Abandon(string reason)
    {
        var begun = _filled > 0 ? ((_filled - 1) / _step) + 1 : 0;
        _host.Count(Outcome.Received, count: begun);
        _host.Count(Outcome.Dropped, Layout.Conditions[0], reason, begun);
        _filled = 0;
    }

    private void Complete()
    {
        _host.Count(Outcome.Received);
        if (_faults?.ReasonAgainst(_stamps[0], _stamps[^1], 1 / Layout.Axis.Rate) is { } reason)
            _host.Count(Outcome.Dropped, Layout.Conditions[0], reason);
        else if (_keepNonFinite || FiniteCheck.Passes(_host, Layout, _values, condition: 0))
            _emit(new Matrix(_values, condition: 0, _stamps[0]));

        _filled -= _step;
        if (_filled > 0)
        {
            _stamps.AsSpan(_step).CopyTo(_stamps);
            _values.AsSpan(_step * _channels).CopyTo(_values);
        }
    }
}
