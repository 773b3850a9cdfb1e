namespace StreamAverager.Boxes;

[BoxType("epoch", StreamKind.Matrices)]
[Description("Cuts an epoch at each marker. Time zero is the sample nearest the marker, and both ends are included.")]
internal sealed record EpochSettings : BoxSettings
{
    [Input(StreamKind.Signal), Description("The signal to cut.")]
    public required string Input { get; init; }

    [Input(StreamKind.Markers), Description("The box that gives the markers.")]
    public required string Markers { get; init; }

    [Description("Seconds from the marker to the first sample; negative is before it.")]
    public double Start { get; init; } = -0.2;

    [Description("Seconds from the marker to the last sample.")]
    public double End { get; init; } = 0.8;

    [Description("With false the epoch stops one sample before its end, so that 2 s at 250 Hz are 500 samples, as a spectrum wants.")]
    public bool IncludeEnd { get; init; } = true;

    [Description("The conditions by name, each with its marker codes. Without it, each code is a condition.")]
    public IReadOnlyDictionary<string, ConditionSettings>? Conditions { get; init; }

    [Range(0, 3600.0)]
    [Description("Seconds after its epoch's end for which a late marker still counts. By default what 16 MB hold, from 5 to 600.")]
    public double? History { get; init; }

    [Description("Pass on epochs that hold NaN or infinite values instead of dropping them.")]
    public bool KeepNonFinite { get; init; }

    public override Box Create() => new EpochBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (End <= Start)
            yield return new("end", Invariant($"end ({End} s) must be later than start ({Start} s)."));
        if (Conditions is { Count: 0 or > Limits.Conditions })
            yield return new("conditions", Invariant($"'conditions' must hold 1 to {Limits.Conditions}. Without it, each code is one."));
        foreach (var problem in Conditions?.SelectMany(condition => condition.Value.Problems($"conditions.{condition.Key}")) ?? [])
            yield return problem;
    }
}

internal sealed class EpochBox(EpochSettings settings) : Box, ICutsEpochs
{
    private const double DefaultHistoryBytes = 16 << 20, SuspectSeconds = 200;

    private readonly WaitingMarkers _waiting = new();
    private ConditionMatcher _matcher = null!;
    private MarkerAdvisor _advisor = null!;
    private MatrixLayout? _layout;
    private EpochCutter? _cutter;
    private double _signalDelay, _markerDelay, _history, _signalTime = double.NaN;
    private bool _hasRewoundSinceMarker;

    public SignalHistory? History => _cutter?.History;

    public IEnumerable<(Marker Marker, string Condition)> Waiting => _waiting.All
        .Select(waiting => (waiting.Marker, _matcher.Names[waiting.Condition]))
        .Concat(_matcher.Undecided.Select(marker => (marker, "")));

    private double Newest => _cutter?.Newest ?? double.NaN;

    public override void OnStart()
    {
        (_matcher, _advisor) = (new ConditionMatcher(settings.Conditions, Host, Queue), new MarkerAdvisor(Log, Host.Run.Clock));
        (_signalDelay, _markerDelay) = (Host.Plan.Inputs[0].From.Delay.Most, Host.Plan.Inputs[1].From.Delay.Most);
        if (settings.End - settings.Start >= SuspectSeconds)
            Log.Warning("Each epoch lasts {Seconds} s. 'start' and 'end' are in seconds, not milliseconds", settings.End - settings.Start);
    }

    public override void OnLayout(SignalLayout layout)
    {
        DropBegun(DropReason.LayoutChanged);
        var (first, last) = (Samples.In(settings.Start, layout.Rate), Samples.In(settings.End, layout.Rate));
        if (!settings.IncludeEnd && --last < first)
            throw new SettingException("end", Invariant($"the epoch has no sample at {layout.Rate} Hz. Make it longer."));
        var bytesPerSecond = layout.Rate * (layout.Channels.Count + 2) * sizeof(double);
        _history = settings.History ?? Math.Clamp(DefaultHistoryBytes / bytesPerSecond, 5, 600);
        _cutter = new EpochCutter(layout, first, last, _history + _matcher.LongestWait + _markerDelay);
        Emit(_layout = new MatrixLayout(layout.Channels, Axis.OfTime(first, last - first + 1, layout.Rate))
        {
            Conditions = _matcher.Names,
            HasOpenConditions = settings.Conditions is null,
        });
    }

    public override void OnMarker(in Marker marker)
    {
        if (marker.IsAfterRewind)
            RewindMarkers(marker.Time);
        _hasRewoundSinceMarker = false;
        _advisor.NoteAge(Newest - marker.Time - _markerDelay);
        _matcher.Offer(marker);
        if (!_matcher.HasMatched)
            _advisor.NoteUnmatched(marker.Code);
        CutWhatIsReady();
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (block.AfterBreak)
            DropBegun(DropReason.Gap);
        if (Rewind.IsBetween(_signalTime, block.Stamps[0]))
            RewindSignal();
        _signalTime = block.Stamps[^1];

        var channels = _layout!.Channels.Count;
        for (var taken = 0; taken < block.Stamps.Length; taken += EpochCutter.Stride)
        {
            var count = Math.Min(EpochCutter.Stride, block.Stamps.Length - taken);
            var values = block.Values.Slice(taken * channels, count * channels);
            _cutter!.Add(values, block.Stamps.Slice(taken, count), block.AfterBreak && taken == 0);
            CutWhatIsReady();
        }

        _matcher.Expire(Newest - _history - _markerDelay);
    }

    public override void OnNextRecording()
    {
        _matcher.Forget();
        while (_waiting.Count > 0)
            Drop(_waiting.TakeFirst(), DropReason.Gap);
        _cutter?.Forget();
        (_signalTime, _hasRewoundSinceMarker) = (double.NaN, true);
    }

    public override void OnTick() => _advisor.NoteLead(Lead());

    public override void OnEnd()
    {
        _matcher.Expire(Newest);
        _advisor.Conclude(Lead());
        foreach (var (marker, condition) in Waiting)
            Host.Settle(marker, condition);
    }

    public override void Save(BinaryWriter writer) => writer.WriteList(_matcher.Names, writer.Write);

    public override void Restore(BinaryReader reader) =>
        _matcher.Names.AddRange(reader.ReadList(reader.ReadString).Skip(_matcher.Names.Count));

    private double Lead() => _waiting.Count > 0 ? _waiting.First.Marker.Time - Newest - _signalDelay : double.NaN;

    // The two streams start again one after the other. In between, neither may be served with what the other had the first time round.
    private void RewindMarkers(double time)
    {
        _matcher.Forget();
        DropLaterThan(time);
        if (!_hasRewoundSinceMarker && Rewind.IsBetween(Newest, time))
            _cutter!.Forget();
    }

    private void RewindSignal()
    {
        if (!double.IsNaN(Newest))
            _matcher.Forget();
        DropLaterThan(_signalTime);
        _hasRewoundSinceMarker = true;
    }

    private void DropLaterThan(double time)
    {
        while (_waiting.Count > 0 && _waiting.Last.Marker.Time > time)
            Drop(_waiting.TakeLast(), DropReason.Gap);
    }

    private void Queue(Marker marker, int condition)
    {
        Host.Count(Outcome.Waiting, _matcher.Names[condition]);
        if (_cutter is not null && _cutter.IsLeftBehind(marker.Time))
            Drop((marker, condition), DropReason.Gap);
        else
            _waiting.Add(marker, condition);
        if (_waiting.Count > Limits.WaitingMarkers)
            Drop(_waiting.TakeLast(), DropReason.Overflow);
    }

    private void CutWhatIsReady()
    {
        while (_waiting.Count > 0 && _cutter is not null && _cutter.TryCut(_waiting.First.Marker.Time, out var dropReason))
        {
            var (marker, condition) = _waiting.TakeFirst();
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
        while (_waiting.Count > 0 && _cutter is not null && _cutter.HasBegun(_waiting.First.Marker.Time))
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
