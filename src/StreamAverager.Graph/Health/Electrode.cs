using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>One electrode of a source: how it is now, and when it was unfit to use.</summary>
public sealed class Electrode(int index, string label)
{
    private readonly FaultHistory _dead = new(), _noisy = new();

    // The levels of the two windows before. The one just before a fault may be partly within it.
    private double _level = double.NaN, _earlierLevel = double.NaN;

    internal int Index => index;

    /// <summary>Its channel's label.</summary>
    public string Label => label;

    /// <summary>How it has been doing over the last few seconds.</summary>
    public ChannelState State => Verdict.State;

    internal ChannelVerdict Verdict { get; } = new();

    /// <summary>Whether the newest window changed its state.</summary>
    internal bool HasChanged { get; private set; }

    /// <summary>Whether it was flat or railed between two stamps, however briefly.</summary>
    public bool WasDead(double from, double to, SignalDelay delay) => _dead.Touches(from, to, delay.Least);

    /// <summary>Whether it was noisy between two stamps.</summary>
    public bool WasNoisy(double from, double to, SignalDelay delay) => _noisy.Touches(from, to, delay.Least);

    /// <summary>Takes the window from <paramref name="start"/> to <paramref name="now"/>, and returns <see cref="HasChanged"/>.</summary>
    internal bool Add(in ChannelReading reading, double typicalVariance, double start, double now)
    {
        var (before, length) = (Verdict.State, now - start);
        Verdict.Add(reading, typicalVariance);

        if (ChannelVerdict.IsDead(reading, typicalVariance) && !_dead.IsOpen)
            _dead.Begin(start - length, now, Math.Abs(reading.Level - _earlierLevel));
        else if (!ChannelVerdict.IsDead(reading, typicalVariance) && _dead.IsOpen)
            _dead.End(now, Math.Abs(reading.Level - _level) + Math.Sqrt(reading.Variance));

        if (Verdict.State == ChannelState.Noisy && !_noisy.IsOpen)
            _noisy.Begin(now - (ChannelVerdict.Windows * length), now, jump: 0);
        else if (Verdict.State != ChannelState.Noisy && _noisy.IsOpen)
            _noisy.End(now, jump: 0);

        (_earlierLevel, _level) = (_level, reading.Level);
        return HasChanged = Verdict.State != before;
    }

    /// <summary>The stamps have started again.</summary>
    internal void Forget()
    {
        _dead.Clear();
        _noisy.Clear();
    }
}
