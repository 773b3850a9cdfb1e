namespace StreamAverager.Boxes;

[BoxType("trigger", StreamKind.Markers)]
[Description("Makes a marker wherever a trigger channel takes a new code other than 0. The level that it opens with is not one.")]
internal sealed record TriggerSettings : BoxSettings
{
    [Input(StreamKind.Signal), Description("The signal with the trigger channel, before any filter.")]
    public required string Input { get; init; }

    [Description("The label, or number from 1, of the trigger channel.")]
    public required string Channel { get; init; }

    [Range(1, uint.MaxValue), Description("The bits that carry the code, such as 255 or 0xFF. By default all.")]
    public long? Mask { get; init; }

    [Range(1, 1000), Description("The samples for which a code must last. 2 ignores the stray values of lines that switch unevenly.")]
    public int MinSamples { get; init; } = 1;

    [Description("Seconds added to each marker, such as the lag of the display.")]
    public double Delay { get; init; }

    public override Box Create() => new TriggerBox(this);
}

internal sealed class TriggerBox(TriggerSettings settings) : Box, ISeesCodes
{
    private readonly MarkerCodes _spelling = new();
    private int _channel, _channels, _lasted;

    // The level is null while it is not known: at the start, after a gap and after a NaN.
    private long? _level, _covered;
    private long _latest;
    private double _since, _newest = double.NaN;
    private bool _hasRewound, _hasExplained;

    public CodeCounts Codes { get; } = [];

    public override void OnLayout(SignalLayout layout)
    {
        (_channel, _channels, _level) = (layout.IndexOf(settings.Channel, "channel"), layout.Channels.Count, null);
        Emit(MarkerLayout.CodeOnly);
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (block.AfterBreak)
            _level = null;
        _hasRewound |= Rewind.IsBetween(_newest, block.Stamps[0]);
        _newest = block.Stamps[^1];
        for (var i = 0; i < block.Stamps.Length; i++)
        {
            var value = block.Values[(i * _channels) + _channel];
            if (double.IsFinite(value))
                Follow((long)Math.Round(value) & (settings.Mask ?? -1), block.Stamps[i]);
            else
                _level = null;
        }
    }

    private void Follow(long code, double time)
    {
        if (_level is null)
            (_level, _latest, _covered) = (code, code, null);
        if (code != _latest)
            (_latest, _since, _lasted) = (code, time, 0);
        if (code == _level || ++_lasted < settings.MinSamples)
            return;

        // A button pressed during a stimulus code adds its bits. When it is let go, that code shows again but has not begun again.
        var isUncovered = code == _covered;
        if (isUncovered && !_hasExplained)
        {
            _hasExplained = true;
            Log.Warning(
                "Code {Code} shows again after {Cover}, which holds all its bits, and is not taken as a new marker. "
                + "If it is one, the sender must return to 0 between codes",
                code, _level);
        }

        _covered = _level != 0 && (code & _level) == _level ? _level : null;
        _level = code;
        if (code == 0 || isUncovered)
            return;

        var text = _spelling.Of(code);
        Codes.Note(text);
        Emit(new Marker(text, _since + settings.Delay) { IsAfterRewind = _hasRewound });
        _hasRewound = false;
    }
}
