namespace StreamAverager.Boxes;

internal enum OutletLayout { Rows, Flat, Signal }

[BoxType("lsl-outlet", StreamKind.None)]
[Description("Publishes averages, other matrices, markers or a signal on LSL, from the moment that their layout is known.")]
internal sealed record LslOutletSettings : BoxSettings
{
    [Input(StreamKind.Any), Description("What to publish.")]
    public required string Input { get; init; }

    [Description("The stream's name. By default the box's.")]
    public string? Name { get; init; }

    [Description("The stream's type. By default ERP for matrices, Markers for markers and EEG for a signal.")]
    public string? StreamType { get; init; }

    [Description("Publish only this condition.")]
    public string? Condition { get; init; }

    [Description("rows: a sample per time point. flat: one sample per matrix. signal: the means alone, as a regular stream.")]
    public OutletLayout Layout { get; init; }

    public override Box Create() => new LslOutletBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Name is not null && (string.IsNullOrWhiteSpace(Name) || Name.Any(char.IsControl)))
            yield return new("name", "'name' must be one line of text. Leave it out to use the box's name.");
    }
}

internal sealed class LslOutletBox(LslOutletSettings settings) : Box
{
    private IOutlet? _outlet;
    private MatrixPacker? _packer;
    private Task _closing = Task.CompletedTask;
    private long _lostEarlier, _lostReported;
    private int _conditionsNamed;
    private string? _refusalReported;

    public override long LostResults => _lostEarlier + (_outlet?.Dropped ?? 0);

    private string Name => settings.Name ?? Host.Plan.Name;

    public override void OnLayout(SignalLayout layout) =>
        Open(new StreamInfo(Name, "EEG", layout.Channels.Count, layout.Rate, SampleFormat.Float32).WithChannels(layout.Channels));

    public override void OnLayout(MarkerLayout layout)
    {
        if (_outlet is null)
            Open(new StreamInfo(Name, "Markers", 1, 0, SampleFormat.String).WithChannels(MarkerLayout.CodeOnly.Channels));
    }

    public override void OnLayout(MatrixLayout layout)
    {
        if (settings.Condition is not null)
            layout.ConditionOf(settings.Condition, "condition");
        else if (settings.Layout == OutletLayout.Signal && (layout.Conditions.Count > 1 || layout.HasOpenConditions))
            Log.Warning("With 'layout: signal' a consumer cannot tell the conditions apart. Set 'condition', and use an outlet for each");

        (_packer, _conditionsNamed) = (new MatrixPacker(layout, settings.Layout), layout.Conditions.Count);
        Open(_packer.Describe(Name));
    }

    public override void OnSignal(in SignalBlock block) => _outlet?.Push(block.Values, block.Stamps);

    public override void OnMarker(in Marker marker) => _outlet?.PushText([marker.Code], marker.Time);

    public override void OnMatrix(in Matrix matrix)
    {
        if (_outlet is { HasConsumers: true } && (settings.Condition is null || settings.Condition == Host.ConditionOf(matrix)))
            _packer!.Push(matrix, _outlet);
    }

    public override void OnTick()
    {
        if (LostResults > _lostReported)
            Log.Warning("A consumer is reading too slowly and has lost its oldest results, {Lost} in all", _lostReported = LostResults);
        if (_outlet?.Refusal is { } refusal && refusal != _refusalReported)
            Log.Warn(_refusalReported = refusal);

        // The description was sent before these conditions turned up, so it cannot name them.
        for (; _outlet is not null && _conditionsNamed < _packer?.Layout.Conditions.Count; _conditionsNamed++)
            Log.Information("Condition {Index} is marker '{Code:l}'", _conditionsNamed, _packer.Layout.Conditions[_conditionsNamed]);
    }

    public override void OnEnd()
    {
        _outlet?.Dispose();
        _closing.Wait();
    }

    private void Open(StreamInfo stream)
    {
        if (_outlet is not null)
        {
            _lostEarlier += _outlet.Dropped;
            _closing = Task.WhenAll(_closing, Task.Run(_outlet.Dispose));
        }

        // The same id after a restart lets liblsl consumers reconnect by themselves.
        var id = $"streamavg:{Environment.MachineName}:{Name}";
        _outlet = Host.Run.Lsl?.OpenOutlet(stream with { Type = settings.StreamType ?? stream.Type, SourceId = id });
        if (_outlet is not null)
            Log.Information("Publishing {Stream:l}", _outlet.Info.ToString());
    }
}
