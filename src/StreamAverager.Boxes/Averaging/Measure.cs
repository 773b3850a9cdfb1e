namespace StreamAverager.Boxes;

/// <summary>Gives out one feature vector per epoch: the score, its SME and, with a target, the trials still needed.</summary>
internal sealed class MeasureBox(MeasureSettings settings) : Box, IHoldsScores
{
    private readonly ResetSchedule _resets = new(settings.ResetOn ?? []);
    private readonly PerCondition<RunningScore> _scores = new();
    private readonly string[]? _awaited = settings.Conditions?.Distinct().ToArray();
    private readonly double[] _features = new double[3];
    private MatrixLayout? _input;
    private MatrixLayout _output = null!;
    private int[] _channels = [];
    private double[] _wave = [];
    private int _firstRow;
    private bool _isMet;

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

        var measure = new WaveMeasure(settings.Kind, settings.Polarity, layout.Axis.Points[_firstRow], layout.Axis.Rate);
        var replicates = settings.Kind == MeasureKind.MeanAmplitude ? 0 : settings.Replicates;
        var bytes = WeightedAverager.BytesFor(AverageMode.Cumulative, length, count: 1, replicates);
        _scores.Begin(layout, bytes, "replicates", () => new(measure, length, settings.Replicates, settings.Seed));
        (_input, _wave, _isMet) = (layout, new double[length], false);
        Emit(_output = OutputOf(layout));
    }

    public override void OnMarker(in Marker marker) => _resets.Offer(marker);

    public override void OnNextRecording() => _resets.NoteBreak();

    public override void OnMatrix(in Matrix matrix)
    {
        _resets.Apply(matrix, Host);
        if (!FiniteCheck.Passes(Host, _input!, matrix.Values, matrix.Condition) || !_scores.Admits(matrix, Host))
            return;

        for (var row = 0; row < _wave.Length; row++)
        {
            double sum = 0;
            foreach (var channel in _channels)
                sum += matrix.Values[((_firstRow + row) * _input!.Channels.Count) + channel];
            _wave[row] = sum / _channels.Length;
        }

        _scores[matrix.Condition].Add(_wave);
        Emit(ResultOf(matrix.Condition, matrix.Time));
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
        _isMet = false;
    }

    public void CopyResults(LatestResults results)
    {
        foreach (var (condition, _) in _scores.Index().Where(each => each.Item.Count > 0))
            results.Put(ResultOf(condition, time: double.NaN));
    }

    public IEnumerable<Score> Scores => _scores.Select((score, i) => new Score(
        Spelling.Snake(settings.Kind), _output.Channels[0].Unit, _input!.Conditions[i], score.Count, score.Score, score.Sme,
        TargetOf(i), Needed(i) is >= 0 and var needed ? needed : null));

    public override void Save(BinaryWriter writer)
    {
        writer.WriteList(_scores, score => score.Save(writer));
        writer.Write(_isMet);
        _resets.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        _scores.Restore(reader, score => score.Restore(reader));
        _isMet = reader.ReadBoolean();
        _resets.Restore(reader);
    }

    private void CheckAwaited(MatrixLayout layout)
    {
        foreach (var name in _awaited ?? [])
            layout.ConditionOf(name, "conditions");
        if (settings.TargetSme is not null && _awaited is null && layout.HasOpenConditions)
            Log.Warning("Every marker code seen must meet the target, even one that comes only once. Set 'conditions'");
    }

    private MatrixLayout OutputOf(MatrixLayout input)
    {
        var label = string.Join('+', _channels.Select(channel => input.Channels[channel].Label));
        var isLatency = settings.Kind is MeasureKind.PeakLatency or MeasureKind.AreaLatency;
        var unit = isLatency ? input.Axis.Unit : input.Channels[_channels[0]].Unit;
        string[] features = [Spelling.Snake(settings.Kind), "sme", "trials_needed"];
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

    private double Needed(int condition) => TargetOf(condition) is { } target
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
