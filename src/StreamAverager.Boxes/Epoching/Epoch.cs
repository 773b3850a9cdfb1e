namespace StreamAverager.Boxes;

internal sealed class EpochBox(EpochSettings settings) : Box, ICutsEpochs
{
    private const double DefaultHistoryBytes = 16 << 20, LongestBlock = 2048, OnsetMargin = 200;

    // Trials wait first for their onsets, if they are to be aligned, and then for their samples.
    private readonly TimeOrdered<(Marker Marker, int Condition)> _unaligned = new(), _waiting = new();
    private readonly MarkerAligner? _aligner = settings.AlignTo is null ? null : new();

    // Markers from after the stamps started again, while the signal that has come here is still from before.
    private readonly List<Marker> _early = [];
    private SignalFaults _faults = null!;
    private TriggerBox? _onsets;
    private ConditionMatcher _matcher = null!;
    private MarkerAdvisor _advisor = null!;
    private MatrixLayout? _layout;
    private EpochCutter? _cutter;
    private double _signalDelay, _markerDelay, _history, _signalTime = double.NaN, _markerTime = double.NaN;
    private int _restarts;
    private bool _hasRewoundSinceMarker;

    public SignalHistory? History => _cutter?.History;

    public IEnumerable<(Marker Marker, string Condition)> Waiting => _waiting.All.Concat(_unaligned.All)
        .Select(waiting => (waiting.Marker, _matcher.Names[waiting.Condition]))
        .Concat(_matcher.Undecided.Select(marker => (marker, "")));

    private double Newest => _cutter?.Newest ?? double.NaN;

    public override void OnStart()
    {
        (_matcher, _advisor) = (new ConditionMatcher(settings.Conditions, Host, Queue), new MarkerAdvisor(Host));
        (_faults, _onsets) = (SignalFaults.Behind(Host), settings.AlignTo is null ? null : Host.BoxOf(settings.AlignTo) as TriggerBox);
        (_signalDelay, _markerDelay) = (Host.Plan.Inputs[0].From.Delay.Most, Host.Plan.Inputs.Skip(1).Max(input => input.From.Delay.Most));
    }

    public override void OnLayout(SignalLayout layout)
    {
        DropBegun(DropReason.LayoutChanged);
        var (first, last) = (Samples.In(settings.Start, layout.Rate), Samples.In(settings.End, layout.Rate));
        if (!settings.IncludeEnd && --last < first)
            throw new SettingException("end", Invariant($"the epoch has no sample at {layout.Rate} Hz. Make it longer."));
        var bytesPerSecond = layout.Rate * (layout.Channels.Count + 2) * sizeof(double);
        _history = settings.History ?? Math.Clamp(DefaultHistoryBytes / bytesPerSecond, 5, 600);
        // A trigger box may be given the block with the onsets only after this one.
        var aligning = _aligner is null ? 0 : (4 * MarkerAligner.Reach) + (LongestBlock / layout.Rate);
        _cutter = new EpochCutter(layout, first, last, _history + _matcher.LongestWait + _markerDelay + aligning);
        Emit(_layout = new MatrixLayout(layout.Channels, Axis.OfTime(first, last - first + 1, layout.Rate))
        {
            Conditions = _matcher.Names,
            HasOpenConditions = settings.Conditions is null,
        });
    }

    public override void OnMarker(in Marker marker)
    {
        if (_aligner is not null && Sender == settings.AlignTo)
            _aligner.NoteOnset(marker.Time);
        else if (IsEarly(marker.Time))
            _early.Add(marker with { IsAfterRewind = false });
        else
            Take(marker);
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (block.AfterBreak && block.Stamps[0] < _signalTime && _faults.IsDoubled((block.Stamps[0] + _signalTime) / 2))
        {
            // The markers of later times can only be from after the step.
            while (_waiting.Count > 0 && _waiting[0].Time <= _signalTime)
                Drop(_waiting.TakeFirst(), DropReason.Gap);
        }
        else
        {
            if (block.AfterBreak)
                DropBegun(DropReason.Gap);
            if (Rewind.IsBetween(_signalTime, block.Stamps[0]))
                RewindSignal();
        }

        _signalTime = block.Stamps[^1];

        var channels = _layout!.Channels.Count;
        for (var taken = 0; taken < block.Stamps.Length; taken += EpochCutter.Stride)
        {
            var count = Math.Min(EpochCutter.Stride, block.Stamps.Length - taken);
            var values = block.Values.Slice(taken * channels, count * channels);
            _cutter!.Add(values, block.Stamps.Slice(taken, count), block.AfterBreak && taken == 0);
            CutWhatIsReady();
        }

        if (block.AfterBreak && _restarts != _faults.Restarts)
            TakeEarly();
        _matcher.Expire(Newest - _history - _markerDelay);
        _aligner?.ForgetBefore(Newest - _history - _markerDelay - _matcher.LongestWait - OnsetMargin);
    }

    public override void OnNextRecording()
    {
        TakeEarly();
        Align(upTo: double.PositiveInfinity);
        CutWhatIsReady();
        _aligner?.ForgetBefore(double.PositiveInfinity);
        _matcher.Forget();
        while (_waiting.Count > 0)
            Drop(_waiting.TakeFirst(), DropReason.Gap);
        _cutter?.Forget();
        (_signalTime, _hasRewoundSinceMarker) = (double.NaN, true);
    }

    public override void OnTick() => _advisor.NoteLead(Lead());

    public override void OnEnd()
    {
        TakeEarly();
        Align(upTo: Newest);
        CutWhatIsReady();
        if (_aligner is not null)
            Host.Note(_aligner.Describe(settings.AlignTo!));
        _matcher.Expire(Newest);
        _advisor.Conclude(Lead());
        foreach (var (marker, condition) in Waiting)
            Host.Settle(marker, condition);
    }

    public override void Save(BinaryWriter writer) => writer.WriteList(_matcher.Names, writer.Write);

    public override void Restore(BinaryReader reader) =>
        _matcher.Names.AddRange(reader.ReadList(reader.ReadString).Skip(_matcher.Names.Count));

    private double Lead() =>
        (_waiting.Count > 0 ? _waiting : _unaligned) is { Count: > 0 } trials ? trials[0].Time - Newest - _signalDelay : double.NaN;

    private bool IsEarly(double time) => _early.Count < Limits.WaitingMarkers
        && (_early.Count > 0 || _restarts != _faults.Restarts || (Rewind.IsBetween(_markerTime, time) && time >= _faults.RestartAhead));

    private void TakeEarly()
    {
        _restarts = _faults.Restarts;
        _early.ForEach(marker => Take(marker));
        _early.Clear();
    }

    private void Take(in Marker marker)
    {
        if (marker.IsAfterRewind)
            RewindMarkers(marker.Time);
        (_hasRewoundSinceMarker, _markerTime) = (false, marker.Time);
        if (_faults.Take(marker))
            return;

        _advisor.NoteAge(Newest - marker.Time - _markerDelay);
        _aligner?.NoteMarker(marker.Time);
        _matcher.Offer(marker);
        if (!_matcher.HasMatched)
            _advisor.NoteUnmatched(marker.Code);
        CutWhatIsReady();
    }

    // The two streams start again one after the other. In between, neither may be served with what the other had the first time round.
    private void RewindMarkers(double time)
    {
        _matcher.Forget();
        _cutter?.ExpectNoneLeftBehind();
        DropLaterThan(time);
        if (!_hasRewoundSinceMarker && Rewind.IsBetween(Newest, time))
            _cutter!.Forget();
    }

    private void RewindSignal()
    {
        if (!double.IsNaN(Newest))
            _matcher.Forget();
        DropLaterThan(_signalTime);
        while (_unaligned.Count > 0 && !double.IsNaN(Newest))
            Drop(_unaligned.TakeFirst(), DropReason.Gap);
        _hasRewoundSinceMarker = true;
    }

    private void DropLaterThan(double time)
    {
        foreach (var trials in (ReadOnlySpan<TimeOrdered<(Marker, int)>>)[_waiting, _unaligned])
        {
            while (trials.Count > 0 && trials[trials.Count - 1].Time > time)
                Drop(trials.TakeLast(), DropReason.Gap);
        }
    }

    private void Queue(Marker marker, int condition)
    {
        Host.Count(Outcome.Waiting, _matcher.Names[condition]);
        var trials = _aligner is null ? _waiting : _unaligned;
        if (_cutter is not null && _cutter.IsLeftBehind(marker.Time))
            Drop((marker, condition), DropReason.Gap);
        else
            trials.Add(marker.Time, (marker, condition));
        if (trials.Count > Limits.WaitingMarkers)
            Drop(trials.TakeLast(), DropReason.Overflow);
    }

    private void Align(double upTo)
    {
        while (_unaligned.Count > 0 && _unaligned[0].Time <= upTo)
        {
            var (marker, condition) = _unaligned.TakeFirst();
            if (_aligner!.OnsetOf(marker.Time) is { } onset)
                _waiting.Add(onset, (marker with { Time = onset }, condition));
            else
                Drop((marker, condition), DropReason.NoOnset);
        }
    }

    private void CutWhatIsReady()
    {
        // By then every onset in reach has come, and every marker that might be nearer to it.
        Align(upTo: Math.Min(Newest, _onsets?.Newest ?? Newest - MarkerAligner.Reach) - (2 * MarkerAligner.Reach));
        while (_waiting.Count > 0 && _cutter is not null && _cutter.TryCut(_waiting[0].Time, out var dropReason))
        {
            var (marker, condition) = _waiting.TakeFirst();
            var (times, period) = (_layout!.Axis.Points, 1 / _layout.Axis.Rate);
            dropReason ??= _faults.IsDoubled(marker.Time)
                ? DropReason.DoubledTime
                : _faults.ReasonAgainst(marker.Time + times[0], marker.Time + times[^1], period);
            if (dropReason is not null)
            {
                Drop((marker, condition), dropReason);
                continue;
            }

            Host.Count(Outcome.Waiting, _matcher.Names[condition], count: -1);
            if (settings.KeepNonFinite || FiniteCheck.Passes(Host, _layout!, _cutter.Epoch, condition))
                Emit(new Matrix(_cutter.Epoch, condition, marker.Time) { MarkerValues = marker.Values.Span });
            Host.Settle(marker, _matcher.Names[condition]);
        }
    }

    // If time then goes back, these markers would wait for ever, or be served with the wrong samples.
    private void DropBegun(string reason)
    {
        while (_waiting.Count > 0 && _cutter is not null && _cutter.HasBegun(_waiting[0].Time))
            Drop(_waiting.TakeFirst(), reason);
    }

    private void Drop((Marker Marker, int Condition) waiting, string reason)
    {
        Host.Count(Outcome.Waiting, _matcher.Names[waiting.Condition], count: -1);
        Host.Count(Outcome.Dropped, _matcher.Names[waiting.Condition], reason);
        Host.Settle(waiting.Marker, _matcher.Names[waiting.Condition]);
        _advisor.NoteDrop(waiting.Marker.Code, reason, age: Newest - waiting.Marker.Time, _history);
    }
}
