namespace StreamAverager.Boxes;

[BoxType("trigger", StreamKind.Markers)]
[Description("Makes a marker wherever a trigger channel takes a new code. The level that it opens with is not one.")]
internal sealed record TriggerSettings : BoxSettings
{
    [Input(StreamKind.Signal), Description("The signal with the trigger channel. Filters and units leave that channel as it was sent.")]
    public required string Input { get; init; }

    [Description("The label, or number from 1, of the trigger channel.")]
    public required string Channel { get; init; }

    [Range(1, uint.MaxValue), Description("The bits that carry the code, such as 255 or 0xFF. By default all.")]
    public long? Mask { get; init; }

    [Description("The level that means no code, after any mask. By default 0. Above a threshold, it makes the onsets those that fall.")]
    public double? Idle { get; init; }

    [Description("For an analog line, such as a photodiode: give code 1 at the first sample past this value.")]
    public double? Threshold { get; init; }

    [Range(1, 1000), Description("The samples for which a code must last. Bits that switch one sample apart need no setting.")]
    public int MinSamples { get; init; } = 1;

    [Description("Seconds added to each marker, such as the lag of the display.")]
    public double Delay { get; init; }

    public override Box Create() => new TriggerBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Threshold is not null && Mask is not null)
            yield return new("mask", "'mask' is for codes and 'threshold' for an analog line. Leave one out.");
        if (Threshold is not null && Idle == Threshold)
            yield return new("idle", "'idle' must be above or below 'threshold'.");
        if (Threshold is null && Idle is { } idle && (!double.IsInteger(idle) || ((long)idle & (Mask ?? -1)) != idle))
            yield return new("idle", Invariant($"'idle' must be a whole number that the channel can have after 'mask', not {idle}."));
    }
}

internal sealed class TriggerBox(TriggerSettings settings) : Box, ISeesCodes
{
    private readonly MarkerCodes _spelling = new();
    private TriggerDecoder _decoder = null!;
    private ThresholdSwitch? _switch;
    private int _channel, _channels;
    private bool _hasRewound;

    public CodeCounts Codes { get; } = [];

    /// <summary>The time up to which it has looked for onsets.</summary>
    public double Newest { get; private set; } = double.NaN;

    public override void OnLayout(SignalLayout layout)
    {
        (_channel, _channels) = (layout.IndexOf(settings.Channel, "channel"), layout.Channels.Count);
        _switch = settings.Threshold is { } threshold ? new ThresholdSwitch(threshold, settings.Idle, layout.Rate, Log) : null;
        _decoder = new TriggerDecoder(Send, Log.Warn)
        {
            Mask = settings.Mask,
            Idle = _switch is null ? (long?)settings.Idle : 0,
            MinSamples = settings.MinSamples,
        };
        Emit(MarkerLayout.CodeOnly);
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (block.AfterBreak)
        {
            _decoder.Break();
            _switch?.Restart();
        }

        _hasRewound |= Rewind.IsBetween(Newest, block.Stamps[0]);
        for (var i = 0; i < block.Stamps.Length; i++)
        {
            var value = block.Values[(i * _channels) + _channel];
            _decoder.Add(_switch?.Follow(value) ?? value, block.Stamps[i]);
        }

        Newest = block.Stamps[^1];
    }

    public override void OnFlush() => _decoder.Flush();

    private void Send(long code, double time)
    {
        var text = _spelling.Of(code);
        Codes.Note(text);
        (var isAfterRewind, _hasRewound) = (_hasRewound, false);
        Emit(new Marker(text, time + settings.Delay) { IsAfterRewind = isAfterRewind });
    }
}
