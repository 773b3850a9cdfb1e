namespace StreamAverager.Boxes;

internal enum IntervalKind { None, Student, Jackknife }

[BoxType("average", StreamKind.Matrices, Averages = true)]
[Description("Keeps one average per condition of epochs, spectra or feature vectors, with a confidence interval if asked.")]
internal sealed record AverageSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The matrices to average.")]
    public required string Input { get; init; }

    [Input(StreamKind.Markers), Description("The markers that reset_on watches. By default those that cut the epochs.")]
    public string? Markers { get; init; }

    [Description("moving: the last N, once there are N. immediate: the same from the first input. block: each N in turn. cumulative: all.")]
    public AverageMode Mode { get; init; } = AverageMode.Moving;

    [Range(1, int.MaxValue), Description("N, the inputs in a moving window or a block. Cumulative mode has no use for it.")]
    public int Count { get; init; } = 4;

    [Description("The confidence interval at each point. For a plain mean, student and jackknife agree.")]
    public IntervalKind Interval { get; init; }

    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true), Description("The coverage of the interval.")]
    public double Confidence { get; init; } = 0.95;

    [Description("Marker codes, ranges or wildcards at which all conditions start again, with the first epoch at or after the marker.")]
    public IReadOnlyList<string>? ResetOn { get; init; }

    internal override bool ImpliesMarkers => ResetOn is not null && Markers is null;

    public override Box Create() => new AverageBox(this);

    public override IEnumerable<Problem> Problems() => ResetOn is null ? [] : CodePattern.Problems(ResetOn, "reset_on");
}

internal sealed class AverageBox(AverageSettings settings) : Box, IHoldsResults
{
    private readonly ResetSchedule _resets = new(settings.ResetOn ?? []);
    private readonly List<Averager> _averages = [];
    private MatrixLayout _layout = null!;
    private ConfidenceBand? _band;

    private double BytesEach => Averager.BytesFor(settings.Mode, _layout.Length, settings.Count, _layout.HasInterval);

    public override void OnLayout(MatrixLayout layout)
    {
        _layout = layout with { Averaging = new Averaging(Setting.Spell(settings.Mode), Setting.Spell(settings.Interval), settings.Confidence) };
        Limits.CheckMemory(BytesEach * Math.Max(layout.Conditions.Count, 1), "count");
        _band = _layout.HasInterval ? new ConfidenceBand(layout.Length) : null;
        _averages.Clear();
        MakeRoomFor(layout.Conditions.Count);
        Emit(_layout);
    }

    public override void OnMarker(in Marker marker) => _resets.Offer(marker);

    public override void OnMatrix(in Matrix matrix)
    {
        if (_resets.TakeDue(matrix.Time))
        {
            Log.Information("The averages start again at a reset marker");
            OnReset();
            Node.ResetDownstream();
        }

        if (!MakeRoomFor(matrix.Condition + 1))
        {
            Node.Tally.Add(Outcome.Dropped, _layout.Conditions[matrix.Condition], DropReason.Overflow);
            Log.Warning("There is no memory for an average of '{Condition:l}'. Name the conditions in the epoch box", _layout.Conditions[matrix.Condition]);
            return;
        }

        _averages[matrix.Condition].Add(matrix.Values);
        if (_averages[matrix.Condition].IsDue)
            Emit(ResultOf(matrix.Condition, matrix.Time));
    }

    public override void OnReset() => _averages.ForEach(average => average.Reset());

    public override void OnEnd()
    {
        foreach (var (condition, average) in _averages.Index().Where(each => each.Item is { Count: > 0, IsDue: false }))
        {
            Log.Warning(
                "The last {Inputs} inputs of '{Condition:l}' are in no result, because {Mode:l} mode needs {Count}",
                average.Count, _layout.Conditions[condition], _layout.Averaging!.Mode, settings.Count);
        }
    }

    public void CopyResults(LatestResults results)
    {
        foreach (var (condition, _) in _averages.Index().Where(each => each.Item.Count > 0))
            results.Put(ResultOf(condition, time: double.NaN));
    }

    public override void Save(BinaryWriter writer)
    {
        writer.WriteList(_averages, average => average.Save(writer));
        _resets.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        var count = reader.ReadInt32();
        if (count > _layout.Conditions.Count || !MakeRoomFor(count))
            throw new InvalidDataException("There are more averages than conditions.");
        foreach (var average in _averages.Take(count))
            average.Restore(reader);
        _resets.Restore(reader);
    }

    private bool MakeRoomFor(int conditions)
    {
        while (_averages.Count < conditions && BytesEach * (_averages.Count + 1) <= Limits.BoxBytes)
            _averages.Add(Averager.Create(settings.Mode, _layout.Length, settings.Count, _layout.HasInterval));
        return _averages.Count >= conditions;
    }

    private Matrix ResultOf(int condition, double time)
    {
        var average = _averages[condition];
        var result = new Matrix(average.Mean, condition, time) { Count = average.Count };
        _band?.SetStudent(average, settings.Confidence);
        return _band is null ? result : result with { Error = _band.Error, Low = _band.Low, Up = _band.Up };
    }
}
