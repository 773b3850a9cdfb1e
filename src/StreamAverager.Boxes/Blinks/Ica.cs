using Serilog.Events;

namespace StreamAverager.Boxes;

[BoxType("ica", StreamKind.Signal)]
[Description(
    "Removes blinks by independent component analysis. It holds back the calibration and gives it out cleaned, so no trial is lost.")]
internal sealed record IcaSettings : BoxSettings
{
    [Input(StreamKind.Signal), Description("The signal to clean, after its filter.")]
    public required string Input { get; init; }

    [Description("The channels in which blinks are largest. By default the frontal and EOG channels.")]
    public IReadOnlyList<string>? Eog { get; init; }

    [Range(BlinkFit.FewestSeconds, 1800), Description("Seconds of signal in which to find the blinks. There should be a few in it.")]
    public double Calibration { get; init; } = 60;

    public override SignalDelay HeldBack => new(0, Calibration);

    public override Box Create() => new IcaBox(this);

    public override IEnumerable<Problem> Problems() =>
        Eog is [] ? [new("eog", "'eog' lists none. Leave it out for the frontal and EOG channels.")] : [];

    /// <summary>Whether these electrodes are enough, with no setting.</summary>
    internal static bool CanWorkOn(IReadOnlyList<ChannelInfo> electrodes) => electrodes.Count >= BlinkFit.FewestChannels
        && electrodes.Zip(Montage.Of([.. electrodes.Select(each => each.Label)]).Positions, IsNearEyes).Contains(true);

    /// <summary>Whether a channel is EOG, or in the frontal row or before it.</summary>
    internal static bool IsNearEyes(ChannelInfo channel, ScalpPoint? position) => channel.IsEog() || position?.Y > 0.45;
}

/// <summary>
/// Live, the search runs on another thread and the signal is held until it ends, so no number depends on how long that takes. What a
/// flush finds held is cleaned by a search of the calibration so far, which then goes on. A calibration without signal is repeated, and
/// nothing is held for it then.
/// </summary>
internal sealed class IcaBox(IcaSettings settings) : Box
{
    private const double LeastRate = 20;

    // A signal with many gaps is searched again only when the calibration has grown by this factor.
    private const double Growth = 1.5;

    private static readonly BlinkFit NoSignal = BlinkFit.None(
        "too few electrodes were working, or none near the eyes. The calibration is repeated until they are, with no more waiting");

    private readonly Queue<HeldSignal> _held = [];
    private HeldSignal? _filling;
    private BlinkCleaner _cleaner = null!;
    private Calibration? _calibration;
    private Task<BlinkFit> _search = null!;
    private BlinkFit? _announced;
    private int[] _nearEyes = [];
    private double _searchedSeconds, _mostHeld;
    private bool _isRetrying;

    public override void OnLayout(SignalLayout layout)
    {
        Release(wait: true);
        var named = layout.IndicesOf(settings.Eog ?? [], "eog");
        int[] electrodes = [.. layout.AllBut([]).Where(channel => layout.Channels[channel].IsElectrode() || named.Contains(channel))];
        var positions = Montage.Of([.. layout.Labels], stream: Host.Stream).Positions;
        _nearEyes = [.. electrodes.Index().Where(each => IsNearEyes(each.Item)).Select(each => each.Index)];

        // While the search runs, as much again may be held.
        _mostHeld = 2 * settings.Calibration * layout.Rate;
        Limits.CheckMemory(sizeof(double) * (layout.Channels.Count + 1) * (_mostHeld + (4 * layout.Channels.Count)), "calibration");
        _cleaner = new BlinkCleaner(layout, electrodes, Host);

        var obstacle = electrodes.Length < BlinkFit.FewestChannels || layout.Rate < LeastRate
            ? Invariant($"ICA needs {BlinkFit.FewestChannels} electrodes at {LeastRate} Hz, not {electrodes.Length} at {layout.Rate} Hz")
            : _nearEyes is [] ? "no channel is frontal or EOG by its label. Name those nearest the eyes under 'eog'" : null;
        _calibration = obstacle is null ? new Calibration(electrodes.Length, layout.Rate, settings.Calibration) : null;
        (_search, _searchedSeconds, _isRetrying) = (Task.FromResult(BlinkFit.None(obstacle ?? "")), 0, false);
        if (obstacle is not null)
            Announce(_search.Result);
        Emit(layout);

        bool IsNearEyes(int channel) =>
            named is [] ? IcaSettings.IsNearEyes(layout.Channels[channel], positions[channel]) : named.Contains(channel);
    }

    public override void OnSignal(in SignalBlock block)
    {
        var taken = _calibration is null ? 0 : _cleaner.Calibrate(block, _calibration);
        if (_calibration is not { IsComplete: true })
        {
            Pass(block);
            return;
        }

        var split = block.Values.Length / block.Stamps.Length * taken;
        Pass(new SignalBlock(block.Values[..split], block.Stamps[..taken], block.AfterBreak));
        Conclude();
        if (taken < block.Stamps.Length)
            OnSignal(new SignalBlock(block.Values[split..], block.Stamps[taken..]));
    }

    public override void OnTick() => Release(wait: false);

    public override void OnEnd() => Release(wait: true);

    public override void Save(BinaryWriter writer)
    {
        var isDone = _calibration is null && _held.Count == 0 && _search.IsCompleted;
        writer.Write(isDone);
        if (isDone)
            _search.Result.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        if (reader.ReadBoolean())
            (_calibration, _search) = (null, Task.FromResult(_announced = BlinkFit.Read(reader)));
        Log.Information(
            _calibration is null ? "The calibration from before the restart goes on being used" : "The calibration starts again");
    }

    public override void OnFlush()
    {
        if (_held.LastOrDefault() is not { } last)
            return;
        last.Search ??= _calibration!.Seconds >= Growth * _searchedSeconds ? Search() : _search;
        (last.EndsInFlush, _filling) = (true, null);
        Release(wait: false);
    }

    private void Pass(in SignalBlock block)
    {
        var awaitsCalibration = _calibration is not null && !_isRetrying;
        if (!awaitsCalibration && _held.Count == 0 && _search.IsCompleted)
        {
            Announce(_search.Result);
            Emit(_cleaner.Clean(block, _search.Result));
            return;
        }

        if (_filling is null)
            _held.Enqueue(_filling = new HeldSignal { Search = awaitsCalibration ? null : _search });
        _filling.Add(block);
        Release(wait: _held.Sum(held => held.Samples) > _mostHeld);
    }

    private void Conclude()
    {
        _isRetrying = !_calibration!.HadSignal(_nearEyes);
        _search = _isRetrying ? Task.FromResult(NoSignal) : Search();
        _calibration = _isRetrying ? _calibration.Fresh() : null;
        _filling?.Search ??= _search;
        _filling = null;
        Release(wait: false);
    }

    private Task<BlinkFit> Search()
    {
        _searchedSeconds = _calibration!.Seconds;
        var search = _calibration.Search(_nearEyes);
        return _search = Host.Run.IsLive
            ? Task.Factory.StartNew(search, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            : Task.FromResult(search());
    }

    private void Release(bool wait)
    {
        while (_held.TryPeek(out var held) && held.Search is { } search && (wait || search.IsCompleted))
        {
            var fit = search.GetAwaiter().GetResult();
            Announce(fit);
            foreach (var piece in _held.Dequeue().Pieces)
                Emit(_cleaner.Clean(piece.Block, fit));
            if (held == _filling)
                _filling = null;
            if (held.EndsInFlush)
                Host.Flush();
        }
    }

    private void Announce(BlinkFit fit)
    {
        if (ReferenceEquals(fit, _announced))
            return;
        var text = (_announced = fit).Describe(_cleaner.Labels);
        Host.Note(text);
        Log.Write(fit.Remover is null ? LogEventLevel.Warning : LogEventLevel.Information, "{Reason:l}", text.TrimEnd('.'));
    }

    /// <summary>A stretch without a break, and the search that is to clean it.</summary>
    private sealed class HeldSignal
    {
        public List<Piece> Pieces { get; } = [];

        public long Samples { get; private set; }

        public Task<BlinkFit>? Search { get; set; }

        public bool EndsInFlush { get; set; }

        public void Add(in SignalBlock block)
        {
            Pieces.Add(new([.. block.Values], [.. block.Stamps], block.AfterBreak));
            Samples += block.Stamps.Length;
        }
    }

    private sealed record Piece(double[] Values, double[] Stamps, bool AfterBreak)
    {
        public SignalBlock Block => new(Values, Stamps, AfterBreak);
    }
}
