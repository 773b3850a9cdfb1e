using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>Bootstrap replicates of a mean, in memory that does not grow with the inputs. Not thread-safe.</summary>
/// <remarks>
/// Each input joins each replicate a Poisson(1) number of times, which is what drawing n of n tends to (Oza and Russell). The draws follow
/// from the seed and the input's number alone, so there is no generator to save.
/// </remarks>
public sealed class OnlineBootstrap(int length, int replicates, int seed)
{
    // One row of replicates per point.
    private readonly double[] _sums = new double[length * replicates];
    private readonly double[] _totals = new double[replicates], _scratch = new double[replicates];

    internal int Replicates => replicates;

    internal void Add(ReadOnlySpan<double> values, double weight, long number)
    {
        var random = new SplitMix(seed, number);
        foreach (ref var draw in _scratch.AsSpan())
            draw = random.Poisson() * weight;

        TensorPrimitives.Add(_totals, _scratch, _totals);
        for (var point = 0; point < length; point++)
            TensorPrimitives.MultiplyAdd(_scratch, values[point], SumsAt(point), SumsAt(point));
    }

    /// <summary>The percentile interval of the mean at one point, over the replicates that have drawn an input.</summary>
    internal (double Low, double Up) LimitsAt(int point, double confidence)
    {
        TensorPrimitives.Divide(SumsAt(point), _totals, _scratch);
        return Quantile.Central(_scratch, confidence);
    }

    /// <summary>Gives one replicate's mean at every point, unless it has drawn no input yet.</summary>
    internal bool TryCopy(int replicate, Span<double> mean)
    {
        for (var point = 0; point < length; point++)
            mean[point] = _sums[(point * replicates) + replicate] / _totals[replicate];
        return _totals[replicate] > 0;
    }

    internal void Clear()
    {
        Array.Clear(_sums);
        Array.Clear(_totals);
    }

    internal void Save(BinaryWriter writer)
    {
        for (var point = 0; point < length; point++)
            writer.Write(MemoryMarshal.AsBytes(SumsAt(point)));
        writer.Write(MemoryMarshal.AsBytes(_totals.AsSpan()));
    }

    internal void Restore(BinaryReader reader)
    {
        for (var point = 0; point < length; point++)
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(SumsAt(point)));
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(_totals.AsSpan()));
    }

    private Span<double> SumsAt(int point) => _sums.AsSpan(point * replicates, replicates);
}
