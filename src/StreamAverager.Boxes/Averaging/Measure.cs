namespace StreamAverager.Boxes;

/// <summary>Gives out one feature vector per epoch: the score, its SME and, with a target, the trials still needed.</summary>
internal sealed class MeasureBox(MeasureSettings settings) : ResettingBox(settings.ResetOn), IHoldsScores
{
    private readonly PerCondition<RunningScore> _scores = new();
    private readonly string[]? _awaited = settings.Conditions?.Distinct().ToArray();
    private readonly HashSet<(int, string)> _doubted = [];
    private readonly double[] _features = new double[3];
    private MatrixLayout? _input;
    private MatrixLayout _output = null!;
    private TargetGuard? _guard;
    private int[] _channels = [];
    private double[] _wave = [];
    private int _firstRow;
    private bool _isMet, _mayCancel;

    // A stimulus program can then subscribe before the EEG is there.
    public override void OnStart() => Emit(MarkerLayout.CodeOnly);

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Averaging is not null)
            throw new SettingException("input", "an SME needs single epochs, but the input has averages. Use the average box's own input.");

        (_firstRow, var length) = layout.RowsBetween(settings.Start, settings.End).GetOffsetAndLength(layout.Axis.Count);
        if (length < 2 && settings.Kind != MeasureKind.MeanAmplitude)
            throw new SettingException("end", "the window has one sample, and a peak or an area needs more. Times are in seconds.");
        _channels = settings.Channels is null ? layout.AllBut(layout.CodeChannels()) : layout.IndicesOf(settings.Channels, "channels");
        if (_channels is [])
            throw new SettingException("channels", "the input has only trigger channels. Name those to score.");
        CheckAwaited(layout);

        var measure = new WaveMeasure(settings.Kind, settings.Polarity, layout.Axis.Points[_firstRow], layout.Axis.Rate)
        {
            LocalPeak = settings.LocalPeak,
        };
        var replicates = settings.Kind == MeasureKind.MeanAmplitude ? 0 : settings.Replicates;
        var bytes = WeightedAverager.BytesFor(AverageMode.Cumulative, length, count: 1, replicates);
        _scores.Begin(layout, bytes, "replicates", () => new(measure, length, settings.Replicates, settings.Seed));
        (_input, _wave, _isMet) = (layout, new double[length], false);
        _guard = new TargetGuard(Host, layout, _channels, settings.Kind);
        _mayCancel = _channels.Length > 1 && Host.Plan.Nearest<ReferenceSettings>() is not null && !Host.Plan.HasWarnings();
        Emit(_output = OutputOf(layout));
    }

    public override void OnMatrix(in Matrix matrix)
    {
        ResetIfDue(matrix);
        if (!FiniteCheck.Passes(Host, _input!, matrix.Values, matrix.Condition) || !_scores.Admits(matrix, Host))
            return;

        WaveMeasure.Gather(matrix.Values, _input!.Channels.Count, _firstRow, _channels, _wave);
        if (_mayCancel)
            CheckCancelling(matrix.Values);

        _scores[matrix.Condition].Add(_wave);
        _guard!.Add(matrix);
        Emit(ResultOf(matrix.Condition, matrix.Time));
        if (DoubtOf(matrix.Condition) is { } doubt && _doubted.Add((matrix.Condition, doubt)))
        {
            Host.Advise($"'{Host.ConditionOf(matrix)}' at {_output.Channels[0].Label} cannot meet the target while its {doubt}, "
                + "since its SME then means nothing.");
        }

        if (!_isMet && settings.TargetSme is not null && AllMeetTheTarget())
        {
            _isMet = true;
            Log.Information("The target SME of {Target} is met. Sending '{Marker:l}'", settings.TargetSme, settings.Marker);
            Emit(new Marker(settings.Marker, matrix.Time));
        }
    }

    public override void OnReset()
    {
        _scores.ForEach(score => score.Reset());
        _guard?.Reset();
        _isMet = false;
    }

    public override void OnEnd()
    {
        var onEdge = _scores.Index().Where(each => each.Item.IsOnEdge).Select(each => $"'{_input!.Conditions[each.Index]}'");
        if (Spelling.List(onEdge) is not "" and var conditions)
        {
            Host.Advise($"The peak of {conditions} lies on the window's edge, and may be the flank of another wave. "
                + "Widen the window, or set 'local_peak: true'.");
        }
    }

    public void CopyResults(LatestResults results)
    {
        foreach (var (condition, _) in _scores.Index().Where(each => each.Item.Count > 0))
            results.Put(ResultOf(condition, time: double.NaN));
    }

    public IEnumerable<Score> Scores => _scores.Select((score, i) => new Score(
        Spelling.Snake(settings.Kind), _output.Channels[0].Unit, _input!.Conditions[i], score.Count, score.Score, score.Sme,
        TargetOf(i), Needed(i) is >= 0 and var needed ? needed : null)
    {
        Doubt = DoubtOf(i),
    });

    public override void Save(BinaryWriter writer)
    {
        writer.WriteList(_scores, score => score.Save(writer));
        writer.Write(_isMet);
        SaveResets(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        _scores.Restore(reader, score => score.Restore(reader));
        _isMet = reader.ReadBoolean();
        RestoreResets(reader);
    }

    private void CheckAwaited(MatrixLayout layout)
    {
        foreach (var name in _awaited ?? [])
            layout.ConditionOf(name, "conditions");
        if (settings.TargetSme is not null && _awaited is null && layout.HasOpenConditions)
            Log.Warning("Every marker code seen must meet the target, even one that comes only once. Set 'conditions'");
    }

    // What the graph alone does not show, such as a list of all the channels, shows in the first epoch that has a signal.
    private void CheckCancelling(ReadOnlySpan<double> epoch)
    {
        var cancels = WaveMeasure.Cancels(epoch, _input!.Channels.Count, _firstRow, _channels, _wave);
        _mayCancel = cancels is null;
        if (cancels == true)
            Host.Advise(MeasureSettings.Cancelled);
    }

    private MatrixLayout OutputOf(MatrixLayout input)
    {
        var label = string.Join('+', _channels.Select(channel => input.Channels[channel].Label));
        var isLatency = settings.Kind is MeasureKind.PeakLatency or MeasureKind.AreaLatency;
        var unit = isLatency ? input.Axis.Unit : input.Channels[_channels[0]].Unit;
        string[] features = [Spelling.Snake(settings.Kind), ScoreFeatures.Sme, ScoreFeatures.TrialsNeeded];
        return new MatrixLayout([new ChannelInfo(label, unit)], Axis.OfFeatures(settings.TargetSme is null ? features[..2] : features))
        {
            Conditions = input.Conditions,
            HasOpenConditions = input.HasOpenConditions,
            Averaging = new Averaging(Spelling.Snake(AverageMode.Cumulative)),
        };
    }

    private Matrix ResultOf(int condition, double time)
    {
        var score = _scores[condition];
        (_features[0], _features[1], _features[2]) = (score.Score, score.Sme, Needed(condition));
        return new Matrix(_features.AsSpan(0, _output.Length), condition, time) { Count = score.Count };
    }

    private double? TargetOf(int condition) => _awaited?.Contains(_input!.Conditions[condition]) == false ? null : settings.TargetSme;

    private string? DoubtOf(int condition) =>
        TargetOf(condition) is null || _scores[condition].Count < settings.MinCount ? null : _guard!.DoubtOf(condition, _scores[condition]);

    private double Needed(int condition) => TargetOf(condition) is { } target && DoubtOf(condition) is null
        ? Math.Max(_scores[condition].NeededFor(target), settings.MinCount - _scores[condition].Count)
        : double.NaN;

    private bool AllMeetTheTarget()
    {
        var met = 0;
        for (var condition = 0; condition < _scores.Count; condition++)
            met += Needed(condition) == 0 ? 1 : 0;
        return met == (_awaited?.Length ?? _scores.Count);
    }
}
