namespace StreamAverager.Boxes;

[BoxType("grand-average", StreamKind.Matrices)]
[Description("Combines the newest averages of its inputs, matching channels and conditions by name, with an interval across the inputs.")]
internal sealed record GrandAverageSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The averages to combine: lsl-averages boxes, or this graph's own.")]
    public required IReadOnlyList<string> Inputs { get; init; }

    [Description("Weight each input by its epochs in the condition.")]
    public bool Weighted { get; init; }

    [Range(0.0, 1, MinimumIsExclusive = true, MaximumIsExclusive = true), Description("The coverage of the interval.")]
    public double Confidence { get; init; } = 0.95;

    public override Box Create() => new GrandAverageBox(this);

    public override IEnumerable<Problem> Problems() =>
        Inputs.Count > 0 ? [] : [new("inputs", "'inputs' must name the boxes whose averages to combine, such as [a, b, c].")];
}

internal sealed class GrandAverageBox(GrandAverageSettings settings) : Box, IHoldsResults
{
    // In the graph's order, so that nothing depends on which input connects first.
    private readonly OrderedDictionary<string, GrandMember> _members = new(
        settings.Inputs.Select(name => KeyValuePair.Create(name, new GrandMember(name))));
    private List<string> _conditions = [];
    private MatrixLayout? _layout;
    private GrandMean _mean = null!;
    private double[] _reordered = [];
    private double _newest;

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Averaging is null)
            throw new SettingException("inputs", $"'{Sender}' gives single epochs, not averages. Put an average box first.");

        var hadAverages = !_members[Sender].IsEmpty;
        _members[Sender].Begin(layout);
        var known = _members.Values.Where(member => member.Layout is not null).ToList();
        foreach (var member in known.Where(member => member.FitTo(known[0]) is not null))
            Log.Error("{Misfit:l} It is left out of the grand average", member.Misfit);

        var fitting = known.FindAll(member => member.Misfit is null);
        var isNew = Announce(fitting[0].Layout!, fitting);
        Limits.CheckMemory(8.0 * _layout!.Length * _conditions.Count * _members.Count, "inputs");
        for (var condition = 0; (isNew || hadAverages) && condition < _conditions.Count; condition++)
            Publish(condition);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        var member = _members[Sender];
        member.Put(matrix);
        _newest = matrix.Time;
        if (member.Misfit is null)
            Publish(member.PlaceOf(matrix.Condition, _conditions));
    }

    public override void OnReset()
    {
        foreach (var member in _members.Values)
            member.Clear();
    }

    // A misfit does not stop the run, which may be recording too, but it does make the run end as a mistake.
    public override void OnEnd()
    {
        if (Spelling.List(_members.Values.Where(member => member.IsEmpty).Select(member => member.Name)) is { Length: > 0 } silent)
            Log.Warning("The grand average lacks {Inputs:l}, from which no average came", silent);
        if (_members.Values.FirstOrDefault(member => member.Misfit is not null) is { } misfit)
            throw new SettingException("inputs", $"{misfit.Misfit} It was left out of the grand average.");
    }

    public void CopyResults(LatestResults results)
    {
        for (var condition = 0; condition < _conditions.Count; condition++)
        {
            if (Combine(condition))
                results.Put(ResultOf(condition));
        }
    }

    public override void Save(BinaryWriter writer)
    {
        writer.WriteList(_conditions, writer.Write);
        foreach (var member in _members.Values)
            member.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        _conditions.AddRange(reader.ReadList(reader.ReadString).Skip(_conditions.Count));
        foreach (var member in _members.Values)
            member.Restore(reader, _conditions);
    }

    /// <summary>
    /// Emits the layout that the inputs now call for, unless it is the one in use, since a new one makes writers start afresh.
    /// </summary>
    private bool Announce(MatrixLayout first, List<GrandMember> fitting)
    {
        var (conditions, isOpen) = (new List<string>(), fitting.Exists(member => member.Layout!.HasOpenConditions));
        fitting.ForEach(member => member.Place(conditions));
        if (_layout is not null && _layout.HasOpenConditions == isOpen && _layout.Channels.SequenceEqual(first.Channels)
            && ErpMatching.Difference(first.Axis, _layout.Axis) is null && (isOpen || conditions.SequenceEqual(_conditions)))
        {
            fitting.ForEach(member => member.Place(_conditions));
            return false;
        }

        (_conditions, _reordered) = (conditions, new double[first.Length]);
        _mean = new GrandMean(first.Length, settings.Weighted) { Smes = ScoreFeatures.SmesIn(first.Axis, first.Channels.Count) };
        Emit(_layout = new MatrixLayout(first.Channels, first.Axis)
        {
            Conditions = conditions,
            HasOpenConditions = isOpen,
            Averaging = Averaging.Grand(settings.Weighted, settings.Confidence),
        });
        return true;
    }

    private void Publish(int condition)
    {
        if (Combine(condition))
            Emit(ResultOf(condition));
    }

    private bool Combine(int condition)
    {
        _mean.Clear();
        for (var i = 0; i < _members.Count; i++)
        {
            if (_members.GetAt(i).Value.CopyTo(_reordered, condition) is { } epochs)
                _mean.Add(_reordered, epochs);
        }

        return _mean.Sets > 0;
    }

    private Matrix ResultOf(int condition)
    {
        var band = _mean.Band(settings.Confidence);
        return new Matrix(_mean.Mean, condition, _newest) { Count = _mean.Epochs, Error = band.Error, Low = band.Low, Up = band.Up };
    }
}
