using System.Runtime.InteropServices;

namespace StreamAverager.Boxes;

/// <summary>Takes from an epoch the values whose spread is wanted.</summary>
internal delegate ReadOnlySpan<double> EpochValues(ReadOnlySpan<double> epoch);

/// <summary>A box that can tell how the epochs behind its results vary, in its own mode and with its own weights.</summary>
internal interface IKnowsSpread
{
    /// <summary>Follows some values of each epoch, until the box's layout changes.</summary>
    EpochSpread Follow(int length, EpochValues values, double mostBytes);
}

/// <summary>The spread of some values of each epoch, for each condition, over just the epochs of an average box's newest result.</summary>
/// <param name="average">That box's settings.</param>
/// <param name="length">The values taken from each epoch.</param>
/// <param name="take">Takes them.</param>
/// <param name="mostBytes">Conditions for which this leaves no room go without.</param>
internal sealed class EpochSpread(AverageSettings average, int length, EpochValues take, double mostBytes)
{
    private readonly List<Condition> _conditions = [];
    private readonly double _room = mostBytes / (Averager.BytesFor(average.Mode, length, average.Count, withSpread: true) + (8.0 * length));

    public void Add(int condition, ReadOnlySpan<double> epoch, double weight)
    {
        if (Find(condition) is not { } state)
            return;
        if (state.Running is WeightedAverager weighted)
            weighted.Add(take(epoch), weight);
        else
            state.Running.Add(take(epoch));

        // Between two results, as within a block, the running spread is ahead of what has been written.
        if (state.Running.IsDue)
        {
            state.Running.Spread.CopyTo(state.Spread);
            state.Count = state.Running.Count;
        }
    }

    /// <summary>The standard error of each value's mean at the newest result; null if there has been none.</summary>
    public double[]? ErrorOf(int condition) => _conditions.ElementAtOrDefault(condition) is { Count: > 0 } state
        ? Array.ConvertAll(state.Spread, spread => MeanAmplitude.Sme(spread, state.Count))
        : null;

    public void Reset() => _conditions.ForEach(state => state.Running.Reset());

    public void Save(BinaryWriter writer) => writer.WriteList(_conditions, state =>
    {
        state.Running.Save(writer);
        writer.Write(state.Count);
        writer.Write(MemoryMarshal.AsBytes(state.Spread.AsSpan()));
    });

    public void Restore(BinaryReader reader)
    {
        for (var (condition, count) = (0, reader.ReadInt32()); condition < count; condition++)
        {
            var state = Find(condition) ?? throw new InvalidDataException("More conditions were saved than there is room for.");
            state.Running.Restore(reader);
            state.Count = reader.ReadInt64();
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(state.Spread.AsSpan()));
        }
    }

    private Condition? Find(int condition)
    {
        while (_conditions.Count <= condition && _conditions.Count + 1 <= _room)
        {
            var running = average.Weights is null
                ? Averager.Create(average.Mode, length, average.Count, withSpread: true)
                : new WeightedAverager(average.Mode, length, average.Count);
            _conditions.Add(new Condition(running, new double[length]));
        }

        return condition < _conditions.Count ? _conditions[condition] : null;
    }

    private sealed record Condition(Averager Running, double[] Spread)
    {
        public long Count { get; set; }
    }
}
