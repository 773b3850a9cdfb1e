namespace StreamAverager.Boxes;

internal enum IntervalKind { None, Student, Jackknife, Bootstrap, Anytime }

[BoxType("average", StreamKind.Matrices, Averages = true)]
[Description("Keeps one average per condition of epochs, spectra or feature vectors, with a confidence interval if asked.")]
internal sealed record AverageSettings : BoxSettings
{
    internal const string RepeatedEpochs = "Its inputs are averages that share epochs, so they give no interval and the limits are NaN. "
        + "Set the interval on the first average, or give that 'mode: block'.";

    [Input(StreamKind.Matrices), Description("The matrices to average.")]
    public required string Input { get; init; }

    [Input(StreamKind.Markers), Description("The markers that reset_on and weights read. By default those that cut the epochs.")]
    public string? Markers { get; init; }

    [Description("moving: the last N, once there are N. immediate: the same from the first input. block: each N in turn. cumulative: all.")]
    public AverageMode Mode { get; init; } = AverageMode.Moving;

    [Range(1, int.MaxValue), Description("N, the inputs in a moving window or a block. Cumulative mode has no use for it.")]
    public int Count { get; init; } = 4;

    [Description("The confidence interval at each point. student and jackknife agree. anytime may be watched after every epoch.")]
    public IntervalKind Interval { get; init; }

    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true), Description("The coverage of the interval.")]
    public double Confidence { get; init; } = 0.95;

    [Range(20, 100_000), Description("The bootstrap's replicates. Each takes the memory and time of one more average.")]
    public int Replicates { get; init; } = 1000;

    [Description("The same seed gives the same bootstrap interval.")]
    public int Seed { get; init; } = 1;

    [Description("Weights for the epochs: baseline, for the inverse of the baseline variance, or { channel: NAME } for a marker channel.")]
    public WeightSettings? Weights { get; init; }

    [Description("Marker codes, ranges or wildcards at which all conditions start again, with the first epoch at or after the marker.")]
    public IReadOnlyList<string>? ResetOn { get; init; }

    public override bool ImpliesMarkers => (ResetOn is not null || Weights?.Channel is not null) && Markers is null;

    public override Box Create() => new AverageBox(this);

    public override IEnumerable<Problem> Problems()
    {
        foreach (var problem in ResettingBox.Problems(ResetOn).Concat(Weights?.Problems() ?? []))
            yield return problem;
        if (Interval == IntervalKind.Anytime && Mode != AverageMode.Cumulative)
            yield return new("interval", "the anytime interval is for an average that only grows. Set 'mode: cumulative'.");
        if (Interval == IntervalKind.Anytime && Weights is not null)
            yield return new("interval", "the anytime interval does not hold for a weighted average. Remove 'weights', or choose another.");
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box)
    {
        if (!box.Gives("mode") && box.IsSaved)
            yield return new("", Invariant($"without 'mode', only the last {Count} epochs are saved. For all, set 'mode: cumulative'."));
        if (Interval != IntervalKind.None && RepeatsEpochs(box))
            yield return new("interval", RepeatedEpochs);
        else if (Interval != IntervalKind.None && Overlap.OfWindows(box) is { } overlap)
            yield return new("interval", overlap);
    }

    /// <summary>Whether the graph shows that one epoch is in several of the box's inputs.</summary>
    internal static bool RepeatsEpochs(BoxPlan box) => box.Upstream.Any(each => each.Settings
        is AverageSettings { Mode: AverageMode.Cumulative } or AverageSettings { Mode: not AverageMode.Block, Count: > 1 }
        or MeasureSettings or DifferenceSettings or GrandAverageSettings);
}

internal sealed class AverageBox(AverageSettings settings) : ResettingBox(settings.ResetOn), IHoldsResults, IKnowsSpread
{
    private readonly PerCondition<Averager> _averages = new();
    private readonly EpochWeights? _weights = settings.Weights is null ? null : new(settings.Weights);
    private readonly int _replicates = settings.Interval == IntervalKind.Bootstrap ? settings.Replicates : 0;
    private readonly List<EpochSpread> _spreads = [];
    private MatrixLayout _layout = null!;
    private ConfidenceBand? _band;
    private Overlap? _overlap;
    private bool _repeatsEpochs;

    public bool HasUnsentResults => _averages.Any(average => average is { Count: > 0, IsDue: false });

    private bool IsPlain => _weights is null && _replicates == 0;

    private double BytesEach => IsPlain
        ? Averager.BytesFor(settings.Mode, _layout.Length, settings.Count, _layout.HasInterval)
        : WeightedAverager.BytesFor(settings.Mode, _layout.Length, settings.Count, _replicates);

    public override void OnStart()
    {
        if (settings.Interval != IntervalKind.None && !Host.Run.Resumes && Overlap.OfWindows(Host.Plan) is { } overlap)
            Host.Note(overlap);
    }

    public override void OnLayout(MarkerLayout layout) => _weights?.Fit(layout);

    public override void OnLayout(MatrixLayout layout)
    {
        var averaging = new Averaging(Spelling.Snake(settings.Mode), Spelling.Snake(settings.Interval), settings.Confidence);
        _layout = layout with { Averaging = averaging };
        _weights?.Fit(layout);
        _averages.Begin(layout, BytesEach, _replicates > 0 ? "replicates" : "count", () => NewAverager(layout.Length));
        _band = _layout.HasInterval ? new ConfidenceBand(layout.Length) : null;
        _spreads.Clear();
        _overlap = _layout.HasInterval ? Overlap.Watch(Host.Plan, layout) : null;

        // Averages from another node say only in their layout how they were made.
        var isRemote = Host.Plan.Nearest<AverageSettings>() is null && layout.Averaging is { Mode: not "block" };
        _repeatsEpochs = isRemote || AverageSettings.RepeatsEpochs(Host.Plan);
        if (isRemote && _layout.HasInterval && !AverageSettings.RepeatsEpochs(Host.Plan))
            Host.Advise(AverageSettings.RepeatedEpochs);
        Emit(_layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        ResetIfDue(matrix);
        if (!_averages.Admits(matrix, Host))
            return;

        var average = _averages[matrix.Condition];
        if ((_weights is null ? 1 : _weights.Of(matrix, Host)) is not { } weight)
            return;
        if (_weights is null)
            average.Add(matrix.Values);
        else
            ((WeightedAverager)average).Add(matrix.Values, weight);

        if (average.IsDue)
            Emit(ResultOf(matrix.Condition, matrix.Time));

        // After the result, so that no outlet waits for them.
        _overlap?.Add(matrix, Host);
        for (var i = 0; i < _spreads.Count && !_repeatsEpochs; i++)
            _spreads[i].Add(matrix.Condition, matrix.Values, weight);
    }

    public EpochSpread Follow(int length, EpochValues values, double mostBytes)
    {
        _spreads.Add(new EpochSpread(settings, length, values, mostBytes));
        return _spreads[^1];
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
        SaveResets(writer);
        _weights?.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        _averages.Restore(reader, average => average.Restore(reader));
        RestoreResets(reader);
        _weights?.Restore(reader);
    }

    private Averager NewAverager(int length) => IsPlain
        ? Averager.Create(settings.Mode, length, settings.Count, _layout.HasInterval)
        : new WeightedAverager(settings.Mode, length, settings.Count, _replicates > 0 ? new(length, _replicates, settings.Seed) : null);

    private Matrix ResultOf(int condition, double time)
    {
        var average = _averages[condition];
        var result = new Matrix(average.Mean, condition, time) { Count = average.Count };
        if (_band is null)
            return result;

        if (_repeatsEpochs)
            _band.Withhold(..);
        else if (average is WeightedAverager { Bootstrap: { } bootstrap })
            _band.SetBootstrap(average, bootstrap, settings.Confidence);
        else if (settings.Interval == IntervalKind.Anytime)
            _band.SetAnytime(average, settings.Confidence);
        else
            _band.SetStudent(average, settings.Confidence);
        return result with { Error = _band.Error, Low = _band.Low, Up = _band.Up };
    }
}
