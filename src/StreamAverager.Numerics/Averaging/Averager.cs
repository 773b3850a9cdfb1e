namespace StreamAverager.Numerics;

/// <summary>The pointwise mean of equally sized inputs, at a constant cost per input. Not thread-safe.</summary>
public abstract class Averager
{
    private protected Averager(int length, bool withSpread)
    {
        MeanLanes = new Lanes(length);
        SpreadLanes = withSpread ? new Lanes(length) : null;
    }

    /// <summary>How many inputs the mean covers.</summary>
    public long Count { get; private protected set; }

    /// <summary>The mean at each point, valid until the next input.</summary>
    public ReadOnlySpan<double> Mean => MeanLanes.Values;

    /// <summary>The sum of squared deviations from the mean at each point; empty unless asked for at creation.</summary>
    public ReadOnlySpan<double> Spread => SpreadLanes is null ? [] : SpreadLanes.Values;

    /// <summary>Whether the mode calls for a result after the latest input.</summary>
    public abstract bool IsDue { get; }

    /// <summary>The degrees of freedom of the mean's error.</summary>
    internal virtual double Freedom => Count - 1;

    internal Lanes MeanLanes { get; }

    internal Lanes? SpreadLanes { get; }

    /// <summary>Makes an empty averager.</summary>
    /// <param name="mode">Which inputs the mean covers.</param>
    /// <param name="length">Values in each input.</param>
    /// <param name="count">Inputs in a window or block; unused when cumulative.</param>
    /// <param name="withSpread">Whether to keep <see cref="Spread"/>, which an interval needs.</param>
    public static Averager Create(AverageMode mode, int length, int count, bool withSpread)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(length);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return mode switch
        {
            AverageMode.Cumulative => new RunningAverager(length, block: null, withSpread),
            _ when mode == AverageMode.Block || count == 1 => new RunningAverager(length, count, withSpread),
            _ => new SlidingAverager(length, count, dueWhileFilling: mode == AverageMode.Immediate, withSpread),
        };
    }

    /// <summary>Takes one more input.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, MeanLanes.Length);
        Update(values);
    }

    /// <summary>Forgets every input.</summary>
    public virtual void Reset() => Count = 0;

    /// <summary>The most memory that an averager made with these arguments will hold.</summary>
    public static double BytesFor(AverageMode mode, int length, int count, bool withSpread) =>
        (mode is AverageMode.Moving or AverageMode.Immediate ? count + 3.0 : 1) * (withSpread ? 2 : 1) * length * sizeof(double);

    /// <summary>Writes its state.</summary>
    public virtual void Save(BinaryWriter writer)
    {
        writer.Write(Count);
        MeanLanes.Save(writer);
        SpreadLanes?.Save(writer);
    }

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public virtual void Restore(BinaryReader reader)
    {
        Count = reader.ReadInt64();
        MeanLanes.Restore(reader);
        SpreadLanes?.Restore(reader);
    }

    private protected abstract void Update(ReadOnlySpan<double> values);
}
