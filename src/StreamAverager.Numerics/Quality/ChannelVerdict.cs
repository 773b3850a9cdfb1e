namespace StreamAverager.Numerics;

/// <summary>How an electrode is doing.</summary>
public enum ChannelState
{
    /// <summary>It looks like EEG.</summary>
    Good,

    /// <summary>It does not move, or has no numbers.</summary>
    Flat,

    /// <summary>It is flat at a level that no EEG has.</summary>
    Railed,

    /// <summary>It swings far more than EEG does, without a pause.</summary>
    Noisy,

    /// <summary>Most of it is hum at 50 or 60 Hz.</summary>
    Mains,
}

/// <summary>Judges one channel, in microvolts, by its last three seconds of readings.</summary>
/// <remarks>
/// A fault must fill nearly all of them, which blinks and movements do not. It then stands until it fills few, so that a channel on the
/// edge does not raise one alarm after another.
/// </remarks>
public sealed class ChannelVerdict
{
    /// <summary>The readings that a verdict covers.</summary>
    public const int Windows = 15;

    private const int ToBegin = 14, ToStay = 5;

    // A shorted input still has the amplifier's own noise, which is told from quiet EEG by the other channels.
    private const double FlatRms = 0.5, AmplifierRms = 1.5, QuietRatio = 7;
    private const double RailLevel = 500, HumRms = 20, LeastNoisyRms = 40, SurelyNoisyRms = 100, NoisyRatio = 4;

    private readonly ChannelState[] _recent = new ChannelState[Windows];
    private readonly ChannelReading[] _readings = new ChannelReading[Windows];
    private readonly int[] _votes = [Windows, 0, 0, 0, 0];
    private long _count;

    /// <summary>The verdict.</summary>
    public ChannelState State { get; private set; }

    /// <summary>Whether it has had all the readings that a verdict covers.</summary>
    public bool IsFull => _count >= Windows;

    /// <summary>The root mean square over them, each about its own level. NaN before the first.</summary>
    public double Rms => RootMean(reading => reading.Variance);

    /// <summary>The same of the hum alone.</summary>
    public double Mains => RootMean(reading => reading.Hum);

    /// <summary>Whether a window is flat, railed or NaN.</summary>
    public static bool IsDead(in ChannelReading reading, double typicalVariance = 0) =>
        !(reading.Variance >= Math.Clamp(typicalVariance / (QuietRatio * QuietRatio), FlatRms * FlatRms, AmplifierRms * AmplifierRms));

    /// <param name="reading">The channel's newest window.</param>
    /// <param name="typicalVariance">The median over all channels in that window.</param>
    public void Add(in ChannelReading reading, double typicalVariance)
    {
        var noisy = Math.Clamp(NoisyRatio * Math.Sqrt(typicalVariance), LeastNoisyRms, SurelyNoisyRms);
        var state = IsDead(reading, typicalVariance) ? (Math.Abs(reading.Level) > RailLevel ? ChannelState.Railed : ChannelState.Flat)
            : reading.Hum > Math.Max(HumRms * HumRms, reading.Variance / 2) ? ChannelState.Mains
            : reading.Variance > noisy * noisy ? ChannelState.Noisy
            : ChannelState.Good;

        _readings[_count % Windows] = reading;
        ref var oldest = ref _recent[_count++ % Windows];
        _votes[(int)oldest]--;
        _votes[(int)state]++;
        oldest = state;

        // A loose electrode goes from one fault to another, and is named by the commonest.
        var faults = Windows - _votes[(int)ChannelState.Good];
        if (faults < ToStay)
            State = ChannelState.Good;
        else if (faults >= ToBegin && (State == ChannelState.Good || _votes[(int)State] < ToStay))
            State = Commonest();
    }

    private double RootMean(Func<ChannelReading, double> power) => Math.Sqrt(_readings.Sum(power) / Math.Min(_count, Windows));

    private ChannelState Commonest()
    {
        var commonest = State == ChannelState.Good ? ChannelState.Flat : State;
        for (var fault = ChannelState.Flat; fault <= ChannelState.Mains; fault++)
            commonest = _votes[(int)fault] > _votes[(int)commonest] ? fault : commonest;
        return commonest;
    }
}
