namespace StreamAverager.Boxes;

[BoxType("lsl-inlet", StreamKind.Signal)]
[Description("Reads a signal from LSL, on this machine's clock and in microvolts.")]
internal sealed record LslInletSettings : BoxSettings
{
    [Description("Which stream to read. Each part that is given must match exactly. By default, the stream of type EEG.")]
    public StreamChoice Stream { get; init; } = new() { Type = "EEG" };

    [Range(1, int.MaxValue), Description("Hand on matrices of this many samples instead of a signal.")]
    public int? Chunk { get; init; }

    [Description("The true unit of the values (V, mV, uV or nV), where the stream declares none or a wrong one.")]
    public string? Unit { get; init; }

    [Range(0, Limits.Rate, MinimumIsExclusive = true)]
    [Description("The true rate in hertz, where the stream declares none or a wrong one.")]
    public double? Rate { get; init; }

    [Description("Put jittery stamps on an even grid. Stamps that are even already are never changed.")]
    public bool Smooth { get; init; } = true;

    [Description("Stamp samples as they arrive, for a sender with a wrong clock. Its delays then become timing errors.")]
    public bool Restamp { get; init; }

    public override StreamKind? OutputKind => Chunk is null ? StreamKind.Signal : StreamKind.Matrices;

    public override Box Create() => new LslInletBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Unit is not null && Units.ToMicrovolts(Unit) is null)
            yield return new("unit", $"'unit' must be V, mV, uV or nV, not '{Unit}'.");
    }
}

internal sealed class LslInletBox(LslInletSettings settings) : SourceBox(settings.Stream)
{
    private const double SilenceSeconds = 3;

    private SignalLayout? _layout;
    private UnitConverter? _units;
    private SignalTimer? _timer;
    private WindowCutter? _chunks;
    private long _lastHeard;

    public override bool UsesArrivalTimes => settings.Restamp;

    public override void OnTick()
    {
        var silence = Host.Run.Clock.GetElapsedTime(_lastHeard).TotalSeconds;
        if (Host.Run.IsLive && Health.IsConnected && silence > SilenceSeconds)
            Log.Warning("The stream is connected but has sent nothing for {Seconds:0} s. Is the amplifier running?", silence);
    }

    public override void OnEnd() => OnClose();

    protected override StreamFit FitOf(StreamInfo stream) =>
        stream.Format == SampleFormat.String ? StreamFit.Wrong
        : stream.Rate > 0 ? stream.IsMarkers() ? StreamFit.Possible : StreamFit.Intended
        : settings.Rate is null && settings.Chunk is null ? StreamFit.Wrong
        : StreamFit.Possible;

    protected override void OnOpen(StreamInfo stream)
    {
        var rate = settings.Rate ?? stream.Rate;
        if (stream.Format == SampleFormat.String)
            throw new SettingException("stream", $"{stream} carries text. Read it with lsl-markers.");
        if (rate is not (> 0 and <= Limits.Rate) && !(rate == 0 && settings.Chunk is not null))
            throw new SettingException("rate", Invariant($"{stream} needs a regular rate of at most {Limits.Rate:N0} Hz. Set 'rate'."));

        _units = new UnitConverter(StreamChannels.Of(stream, Log), settings.Unit, rate, stream.Type, Log);
        _timer = new SignalTimer(stream.ChannelCount, rate, settings, Health, Log, Forward) { IsAfterBreak = _layout is not null };
        _lastHeard = Host.Run.Clock.GetTimestamp();
        var layout = new SignalLayout(_units.Channels, rate);
        if (_layout is null || _layout.Rate != rate || !_layout.Channels.SequenceEqual(layout.Channels))
            Announce(layout);
    }

    protected override void OnChunk(in RawBlock chunk)
    {
        _lastHeard = Host.Run.Clock.GetTimestamp();
        _timer!.Add(chunk, _units!.Convert(chunk.Values.Span));
    }

    protected override void OnClose() => _timer?.Flush();

    private static string Describe(SignalLayout layout) =>
        Invariant($"{layout.Channels.Count} channels ({Spelling.List(layout.Labels)}) at {layout.Rate} Hz");

    private void Announce(SignalLayout layout)
    {
        if (_layout is not null)
            Log.Warning("The layout has changed from {Old:l} to {New:l}. The averages start afresh", Describe(_layout), Describe(layout));
        Watch(_layout = layout);
        if (settings.Chunk is not { } length)
        {
            Emit(layout);
            return;
        }

        _chunks?.Abandon(DropReason.LayoutChanged);
        _chunks = new WindowCutter(Host, window => Emit(window), layout, length, step: length, keepNonFinite: true, "chunk");
        Emit(_chunks.Layout);
    }

    private void Forward(SignalBlock block)
    {
        Watch(block);
        if (_chunks is null)
            Emit(block);
        else
            _chunks.Add(block);
    }
}
