using Serilog;

namespace StreamAverager.Boxes;

/// <summary>
/// Turns one connection's raw chunks into unbroken blocks with rising stamps on this machine's clock. It holds back samples whose stamps
/// may be the start of a gap, until the smoother can tell.
/// </summary>
internal sealed class SignalTimer(
    int channels, double rate, LslInletSettings settings, StreamHealth health, ILogger log, Action<SignalBlock> emit)
{
    // Drift moves the offset by microseconds between chunks. More than this means that a clock was set.
    private const double OffsetLeap = 0.05;

    private const double LongestGap = 3600, RateTolerance = 0.02;

    private StampSmoother? _smoother = rate > 0 ? new(rate) : null;
    private double[] _values = [], _raw = [], _stamps = [];
    private int _held;
    private double _samplesSinceJump = double.PositiveInfinity;
    private double? _offset;
    private double _previous = double.NegativeInfinity;
    private bool _hasDoubtedRate;

    /// <summary>Whether the next sample does not follow on from the last one emitted.</summary>
    public bool IsAfterBreak { get; set; }

    /// <summary>Hears the seconds of each gap or leap in the stamps.</summary>
    public Action<double>? OnGap { get; init; }

    public void Add(in RawBlock chunk, ReadOnlySpan<double> values)
    {
        var arrival = settings.Restamp ? chunk.ArrivedAt : null;
        var offset = arrival is null ? chunk.ClockOffset : 0;
        if (Math.Abs(offset - (_offset ?? offset)) > OffsetLeap)
        {
            log.Warning("The sender's clock has moved by {Seconds:0.###} s against this machine's", offset - _offset);
            Break();
        }

        _offset = offset;
        MakeRoom(_held + chunk.Count);
        for (var taken = 0; taken < chunk.Count; taken++)
        {
            var first = taken;
            for (; taken < chunk.Count && StampOf(chunk, taken, arrival) is var stamp && double.IsFinite(stamp); taken++)
                _raw[_held + taken - first] = stamp;
            Release(values[(first * channels)..(taken * channels)], taken - first, final: false);
            if (taken < chunk.Count)
            {
                log.Warning("A sample's stamp is not a number, so it counts as a gap");
                Break();
            }
        }
    }

    /// <summary>Emits what is held back.</summary>
    public void Flush() => Release([], 0, final: true);

    private double StampOf(in RawBlock chunk, int sample, double? arrival) =>
        arrival - (rate > 0 ? (chunk.Count - 1 - sample) / rate : 0) ?? chunk.Stamps.Span[sample];

    private void Break()
    {
        Flush();
        health.Gaps += IsAfterBreak ? 0 : 1;
        (_smoother, IsAfterBreak) = (_smoother is null ? null : new StampSmoother(rate), true);
    }

    private void MakeRoom(int samples)
    {
        if (samples <= _raw.Length)
            return;
        Array.Resize(ref _raw, 2 * samples);
        Array.Resize(ref _stamps, 2 * samples);
        Array.Resize(ref _values, 2 * samples * channels);
    }

    /// <summary>Emits what can be settled of the samples held and of some more, whose stamps are in place. It keeps the rest.</summary>
    private void Release(ReadOnlySpan<double> values, int more, bool final)
    {
        // Nearly always nothing is held, and then the values go on without a copy.
        if (_held > 0)
        {
            values.CopyTo(_values.AsSpan(_held * channels));
            values = _values.AsSpan(0, (_held + more) * channels);
        }

        _held += more;
        var done = 0;
        while (done < _held)
        {
            var raw = _raw.AsSpan(done.._held);
            var (count, jump) = _smoother?.Settle(raw, _stamps, final) ?? (raw.Length, null);
            if (count == 0)
                break;
            if (jump is { } seconds)
                Report(seconds);
            var stamps = settings.Smooth && _smoother is not null ? _stamps.AsSpan(0, count) : raw[..count];
            EmitRun(values.Slice(done * channels, count * channels), stamps);
            _samplesSinceJump += count;
            done += count;
        }

        _raw.AsSpan(done.._held).CopyTo(_raw);
        values[(done * channels)..].CopyTo(_values);
        _held -= done;
        NoteRate();
    }

    private void EmitRun(ReadOnlySpan<double> values, Span<double> stamps)
    {
        if (IsAfterBreak)
            _previous = double.NegativeInfinity;
        foreach (ref var stamp in stamps)
            _previous = stamp = Math.Max(stamp + _offset!.Value, Math.BitIncrement(_previous));
        emit(new SignalBlock(values, stamps, IsAfterBreak));
        IsAfterBreak = false;
    }

    private void Report(double jump)
    {
        // A backlog that is stamped on arrival steps back at every chunk, but it is one stall.
        var isCatchingUp = jump is < 0 and > -1 && _samplesSinceJump < rate / 2;
        (IsAfterBreak, _samplesSinceJump) = (true, 0);
        if (isCatchingUp)
            return;

        health.Gaps++;
        OnGap?.Invoke(jump);
        if (jump is > 0 and < LongestGap)
            log.Warning("Gap of {Seconds:0.###} s in the signal, about {Samples:0} samples. Its epochs are dropped", jump, jump * rate);
        else
            log.Warning("The stamps leap by {Seconds:0.###} s. A new segment starts there, and epochs across the leap are dropped", jump);
    }

    private void NoteRate()
    {
        health.MeasuredRate = _smoother?.MeasuredRate ?? health.MeasuredRate;
        if (!_hasDoubtedRate && _smoother?.MeasuredRate is { } measured && Math.Abs((measured / rate) - 1) > RateTolerance)
        {
            _hasDoubtedRate = true;
            log.Warning(
                "The stamps show {Measured:0.##} Hz, not the declared {Declared} Hz. Unless samples are being lost, set 'rate', "
                + "or epochs will be dropped or have wrong latencies",
                measured, rate);
        }
    }
}
