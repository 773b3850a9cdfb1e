namespace StreamAverager.Graph;

/// <summary>An unbroken run of samples. The spans are the sender's and last only for the call.</summary>
/// <param name="values">One row per sample.</param>
/// <param name="stamps">One rising stamp per sample, in seconds on this machine's LSL clock.</param>
/// <param name="afterBreak">Whether samples were lost, or time leapt, just before the first one.</param>
public readonly ref struct SignalBlock(ReadOnlySpan<double> values, ReadOnlySpan<double> stamps, bool afterBreak = false)
{
    /// <summary>One row per sample.</summary>
    public ReadOnlySpan<double> Values { get; init; } = values;

    /// <summary>One rising stamp per sample.</summary>
    public ReadOnlySpan<double> Stamps { get; } = stamps;

    /// <summary>Whether the first sample does not follow on from the last block's.</summary>
    public bool AfterBreak { get; } = afterBreak;
}

/// <summary>An event.</summary>
/// <param name="Code">What happened. A number is in its shortest form, so 2 and 2.0 are both "2".</param>
/// <param name="Time">When, in seconds on this machine's LSL clock.</param>
public readonly record struct Marker(string Code, double Time)
{
    /// <summary>Every channel as a number, NaN where it is text; empty for a stream of one channel.</summary>
    public ReadOnlyMemory<double> Values { get; init; }

    /// <summary>Whether it is the first since its sender started again from an earlier time. A late marker is not.</summary>
    public bool IsAfterRewind { get; init; }
}

/// <summary>An epoch, spectrum or feature vector, or an average of them. The spans are the sender's and last only for the call.</summary>
/// <param name="values">One row per point of the axis.</param>
/// <param name="condition">An index into the layout's conditions.</param>
/// <param name="time">The time of its marker, or of its newest epoch's.</param>
public readonly ref struct Matrix(ReadOnlySpan<double> values, int condition, double time)
{
    /// <summary>One row per point of the axis.</summary>
    public ReadOnlySpan<double> Values { get; init; } = values;

    /// <summary>An index into the layout's conditions.</summary>
    public int Condition { get; init; } = condition;

    /// <summary>The time of its marker, or of its newest epoch's.</summary>
    public double Time { get; init; } = time;

    /// <summary>How many epochs it stands for.</summary>
    public long Count { get; init; } = 1;

    /// <summary>The standard error of each value; empty without an interval.</summary>
    public ReadOnlySpan<double> Error { get; init; }

    /// <summary>The lower confidence limit of each value; empty without an interval.</summary>
    public ReadOnlySpan<double> Low { get; init; }

    /// <summary>The upper confidence limit of each value; empty without an interval.</summary>
    public ReadOnlySpan<double> Up { get; init; }

    /// <summary>The <see cref="Marker.Values"/> of the marker at which it was cut.</summary>
    public ReadOnlySpan<double> MarkerValues { get; init; }
}
