namespace StreamAverager.Formats;

/// <summary>
/// Finds where codes begin on a trigger line, live or in a file. The level that it opens with is no onset. A value that lasts one sample
/// on the way from one level to the next is bits switching unevenly, so an onset is known a sample after it.
/// </summary>
/// <param name="onset">Is given each code, with the time at which the line left the level before it.</param>
/// <param name="warn">Is told once of each way in which the line does not behave as the settings expect.</param>
public sealed class TriggerDecoder(Action<long, double> onset, Action<string> warn)
{
    // No port changes at this many samples in a row.
    private const int AnalogChanges = 16;
    private const int LevelsTimed = 64;

    private readonly Dictionary<long, long> _samplesAt = [];

    // The level is null while it is not known: at the start, after a gap and after a NaN.
    private long? _level, _covered, _opening;
    private long _latest, _lasted, _samples, _returns;
    private double _since, _previous;
    private int _changes;
    private bool _hasExplained, _isDoubted;

    /// <summary>The bits that carry the code; null for all.</summary>
    public long? Mask { get; init; }

    /// <summary>The level that means no code, after the mask; null for 0.</summary>
    public long? Idle { get; init; }

    /// <summary>The samples for which a code must last.</summary>
    public int MinSamples { get; init; } = 1;

    private long Rest => Idle ?? 0;

    /// <summary>Takes the next sample.</summary>
    public void Add(double value, double time)
    {
        if (!double.IsFinite(value))
        {
            Break();
            return;
        }

        var code = (long)Math.Round(value) & (Mask ?? -1);
        WatchForAnalog(Mask is null ? value : code);
        if (_level is null)
            (_level, _latest, _covered, _lasted, _opening) = (code, code, null, 0, _opening ?? code);
        if (code != _latest)
            Change(code, time);
        if (++_lasted >= Math.Max(MinSamples, 2) && code != _level)
            Accept();
    }

    /// <summary>Gives out a code that began at the last sample, since none will follow on.</summary>
    public void Flush()
    {
        if (_level is not null && _latest != _level && _lasted >= MinSamples)
            Accept();
    }

    /// <summary>The next sample does not follow on from the last.</summary>
    public void Break()
    {
        Flush();
        _level = null;
    }

    // Each of its bits is that of the level before or of the one after. A rest of -1 is no pattern of bits, but a word for nothing.
    private static bool IsOnTheWay(long value, long from, long to) => from != -1 && to != -1 && ((value ^ from) & ~(to ^ from)) == 0;

    private void Change(long code, double time)
    {
        _samples += _lasted;
        if (_samplesAt.Count < LevelsTimed || _samplesAt.ContainsKey(_latest))
            _samplesAt[_latest] = _samplesAt.GetValueOrDefault(_latest) + _lasted;

        // The rest between two codes is real, however short.
        if (_latest == _level || _latest == Rest || !IsOnTheWay(_latest, _level!.Value, code))
        {
            Flush();
            _since = time;
        }

        (_latest, _lasted) = (code, 0);
    }

    private void Accept()
    {
        var (code, before) = (_latest, _level!.Value);
        // A button pressed during a stimulus code adds its bits. When it is let go, that code shows again but has not begun again.
        var isUncovered = code == _covered;
        (_covered, _level) = (before != Rest && before != 0 && IsOnTheWay(before, Rest, code) ? before : null, code);
        if (Idle is null && (isUncovered ? before : code) is var rest && SeemsToRestAt(rest) && (isUncovered || ++_returns > 2))
        {
            Doubt(Invariant($"The line keeps returning to {rest}, which is taken for a code. If it means none, set 'idle: {rest}'"));
        }
        else if (isUncovered && !_hasExplained && !_isDoubted && _changes == 0)
        {
            _hasExplained = true;
            warn(Invariant($"Code {code} shows again after {before}, which holds all its bits, and is not taken as a new marker. ")
                + Invariant($"If it is one, the sender must return to {Rest} between codes"));
        }

        if (code != Rest && !isUncovered)
            onset(code, _since);
    }

    private bool SeemsToRestAt(long level) =>
        level != 0 && _samplesAt.GetValueOrDefault(level) > (level == _opening ? 0.5 : 0.9) * _samples;

    private void WatchForAnalog(double value)
    {
        (_changes, _previous) = (value == _previous ? 0 : _changes + 1, value);
        if (_changes == AnalogChanges)
            Doubt("The line looks analog, and each of its values is taken for a code. For a photodiode or the like, set 'threshold'");
    }

    private void Doubt(string advice)
    {
        if (!_isDoubted)
            warn(advice);
        _isDoubted = true;
    }
}
