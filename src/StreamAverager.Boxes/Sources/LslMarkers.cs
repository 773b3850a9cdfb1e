namespace StreamAverager.Boxes;

[BoxType("lsl-markers", StreamKind.Markers)]
[Description("Reads markers from a string or numeric LSL stream. 2, \"2\" and 2.0 are one code.")]
internal sealed record LslMarkersSettings : BoxSettings
{
    [Description("Which stream to read. Each part that is given must match exactly. By default, the stream of type Markers.")]
    public StreamChoice Stream { get; init; } = new() { Type = "Markers" };

    [Description("The label, or number from 1, of the channel that carries the code. By default the first.")]
    public string? Channel { get; init; }

    [Description("Seconds added to each stamp, such as the lag of the display.")]
    public double Delay { get; init; }

    [Description("Stamp markers as they arrive, for a sender with a wrong clock. Its delays then become timing errors.")]
    public bool Restamp { get; init; }

    public override Box Create() => new LslMarkersBox(this);
}

internal sealed class LslMarkersBox(LslMarkersSettings settings) : SourceBox(settings.Stream), ISeesCodes
{
    private readonly MarkerCodes _spelling = new();
    private MarkerLayout? _layout;
    private int _channel;

    // The time of the last marker, and the same until the first marker of a new connection has come.
    private double _latest = double.NaN, _beforeOutage = double.NaN;

    public CodeCounts Codes { get; } = [];

    /// <summary>The seconds by which the last marker's time was ahead of its arrival.</summary>
    public double? StampLead { get; private set; }

    protected override StreamFit FitOf(StreamInfo stream) =>
        stream.Rate == 0 || stream.IsMarkers() ? StreamFit.Intended
        : stream.ChannelCount == 1 || settings.Channel is not null ? StreamFit.Possible
        : StreamFit.Wrong;

    public override bool UsesArrivalTimes => settings.Restamp;

    protected override void OnOpen(StreamInfo stream)
    {
        var layout = new MarkerLayout(StreamChannels.Of(stream, Serilog.Core.Logger.None));
        _channel = settings.Channel is null ? 0 : layout.IndexOf(settings.Channel, "channel");
        _beforeOutage = _latest;
        if (settings.Channel is null && stream.ChannelCount > 1)
            Log.Information("The codes come from the first of {Channels:l}. Set 'channel' for another", Spelling.List(layout.Labels));
        if (stream.Rate > 0 && stream.Format != SampleFormat.String)
            Log.Warning("The stream is regular, so each sample but 0 is a marker. For codes that are held, use lsl-inlet and trigger");
        if (_layout is null || !_layout.Channels.SequenceEqual(layout.Channels))
            Emit(_layout = layout);
    }

    protected override void OnChunk(in RawBlock chunk)
    {
        for (var sample = 0; sample < chunk.Count; sample++)
        {
            if (_spelling.Of(Stream!, chunk, (sample * chunk.Channels) + _channel, Log) is not { } code)
                continue;

            var time = (settings.Restamp ? chunk.ArrivedAt : null) ?? chunk.TimeOf(sample);
            StampLead = time - chunk.ArrivedAt;
            Codes.Note(code);
            Emit(new Marker(code, time + settings.Delay)
            {
                Values = chunk.Channels > 1 ? ValuesOf(chunk, sample) : default,
                IsAfterRewind = Rewind.IsBetween(_beforeOutage, time),
            });
            (_latest, _beforeOutage) = (time, double.NaN);
        }
    }

    private static double[] ValuesOf(in RawBlock chunk, int sample)
    {
        var row = (sample * chunk.Channels)..((sample + 1) * chunk.Channels);
        return chunk.IsText
            ? Array.ConvertAll(chunk.Texts[row].ToArray(), text =>
                Numbers.TryParse(text, decimalComma: false, out var value) ? value : double.NaN)
            : chunk.Values[row].ToArray();
    }
}
