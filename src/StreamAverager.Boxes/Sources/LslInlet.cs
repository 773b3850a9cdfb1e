using System.Numerics.Tensors;
using Serilog.Core;

namespace StreamAverager.Boxes;

[BoxType("lsl-inlet", StreamKind.Signal)]
[Description("Reads a signal from LSL, on this machine's clock and in microvolts.")]
internal sealed record LslInletSettings : BoxSettings
{
    [Description("Which stream to read. Each part that is given must match exactly. By default, the stream of type EEG.")]
    public StreamChoice Stream { get; init; } = new() { Type = "EEG" };

    [Range(1, int.MaxValue), Description("Hand on matrices of this many samples instead of a signal.")]
    public int? Chunk { get; init; }

    [Description("The true unit of the values (V, mV, uV, nV, or such as 0.0224 uV), where the stream declares none or a wrong one.")]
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
        if (Unit is not null && UnitConverter.MicrovoltsIn(Unit) is null)
            yield return new("unit", $"'unit' must be V, mV, uV or nV, or a multiple such as 0.0224 uV, not '{Unit}'.");
    }
}

internal sealed class LslInletBox(LslInletSettings settings) : SourceBox(settings.Stream), IHeedsRecording
{
    private SignalLayout? _layout;
    private UnitConverter? _units;
    private SignalAdvisor? _advisor;
    private StepBackFinder? _steps;
    private SignalTimer? _timer;
    private WindowCutter? _chunks;
    private double _previous = double.NaN;

    public string Name => Host.Plan.Name;

    public SignalFaults Faults { get; } = new();

    /// <summary>The seconds by which the last sample's time was ahead of its arrival.</summary>
    public double? StampLead { get; private set; }

    public override void OnStart() => Faults.Named =
    [
        .. from epoch in Host.Run.Graph.Boxes.Select(box => box.Settings).OfType<EpochSettings>()
           from condition in epoch.Conditions?.Values ?? []
           from codes in new[] { condition.Codes, condition.PrecededBy?.Codes, condition.FollowedBy?.Codes }
           where codes is not null
           select new CodePattern(codes),
    ];

    public void OnRemarks(IReadOnlyList<Remark> remarks) => Faults.Begin(remarks);

    public void OnStepBackAhead(double before, double after) => Faults.NoteStepBack(before, after, isAhead: true);

    public override bool UsesArrivalTimes => settings.Restamp;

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

        // What a trigger box reads is marked as codes here, which every box in between then leaves alone.
        var declared = StreamChannels.Of(stream, Logger.None);
        var routes = new ChannelRoutes(Host.Plan, declared);
        declared = StreamChannels.Of(stream, routes.Triggers.Count == declared.Length ? Logger.None : Log);
        foreach (var channel in routes.Triggers.Where(channel => !declared[channel].CarriesCodes()))
            declared[channel] = declared[channel] with { Type = "stim" };

        _units = new UnitConverter(stream, declared, settings.Unit);
        _advisor = new SignalAdvisor(stream, _units.Channels, rate, routes, Log);
        _steps = new StepBackFinder((before, after) => Faults.NoteStepBack(before, after, isAhead: false));
        _previous = double.NaN;
        _timer = new SignalTimer(stream.ChannelCount, rate, settings, Health, Log, Forward) { IsAfterBreak = _layout is not null };
        var layout = new SignalLayout(_units.Channels, rate);
        if (_layout is null || _layout.Rate != rate || !_layout.Channels.SequenceEqual(layout.Channels))
            Announce(layout);
    }

    protected override void OnChunk(in RawBlock chunk)
    {
        var isRestamped = settings.Restamp && chunk.ArrivedAt is not null;
        StampLead = isRestamped || chunk.Count == 0 ? 0 : chunk.TimeOf(chunk.Count - 1) - chunk.ArrivedAt;
        if (!isRestamped && _layout!.Rate > 0)
            _steps!.Add(chunk.Stamps.Span, chunk.ClockOffset);

        var values = _units!.Convert(chunk.Values.Span);
        _advisor!.Add(values);
        _timer!.Add(chunk, values);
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

    // A join that a recording marks is a break like any other, so that no filter carries its jump into the epochs around it.
    private void Forward(SignalBlock block)
    {
        var (width, period) = (_layout!.Channels.Count, 1 / _layout.Rate);
        for (var start = 0; start < block.Stamps.Length;)
        {
            var stamps = block.Stamps[start..];
            var isBreak = (start == 0 && block.AfterBreak)
                || (_previous < stamps[0] && Faults.CountBeforeSeam(_previous, stamps[..1], period) == 0);
            var count = 1 + Faults.CountBeforeSeam(stamps[0], stamps[1..], period);
            Send(new SignalBlock(block.Values.Slice(start * width, count * width), stamps[..count], isBreak));
            (start, _previous) = (start + count, stamps[count - 1]);
        }
    }

    private void Send(SignalBlock block)
    {
        for (var at = TensorPrimitives.IsFiniteAll(block.Values) ? block.Values.Length : 0; at < block.Values.Length; at++)
        {
            if (!double.IsFinite(block.Values[at]))
                Faults.NoteNotFinite(_layout!.Channels[at % _layout.Channels.Count].Label, block.Stamps[at / _layout.Channels.Count]);
        }

        Watch(block);
        if (_chunks is null)
            Emit(block);
        else
            _chunks.Add(block);
    }
}
