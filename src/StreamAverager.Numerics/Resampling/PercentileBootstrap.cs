using System.Numerics;
using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>Percentile bootstrap intervals for the weighted means of many samples that are all in memory.</summary>
/// <remarks>
/// The draws follow from the seed and a sample's size. Samples of one size are thus resampled alike, as whole epochs would be, and a
/// batch of them takes one vector addition per draw. No sample's interval depends on which others there are.
/// </remarks>
public sealed class PercentileBootstrap(int replicates, int seed, double confidence)
{
    private readonly int _batch = Math.Clamp((1 << 16) / replicates, 8, 64);
    private double[] _means = [];

    /// <param name="values">The samples, one after another.</param>
    /// <param name="weights">The weight of each value.</param>
    /// <param name="starts">Where each sample starts, and last where they end.</param>
    /// <param name="stop">Ends the work early.</param>
    /// <returns>The limits of each sample; NaN below two values.</returns>
    public (double Low, double Up)[] LimitsOf(double[] values, double[] weights, int[] starts, CancellationToken stop)
    {
        var limits = new (double, double)[starts.Length - 1];
        Array.Fill(limits, (double.NaN, double.NaN));
        _means = new double[Math.Min(_batch, limits.Length) * replicates];
        foreach (var alike in Enumerable.Range(0, limits.Length).GroupBy(i => starts[i + 1] - starts[i]).Where(alike => alike.Key > 1))
        {
            foreach (var batch in alike.Chunk(_batch))
            {
                var rows = Interleave(values, weights, Array.ConvertAll(batch, sample => starts[sample]), alike.Key);
                Resample(rows, alike.Key, batch.Length, stop);
                for (var i = 0; i < batch.Length; i++)
                    limits[batch[i]] = Quantile.Central(_means.AsSpan(i * replicates, replicates), confidence);
            }
        }

        return limits;
    }

    // One row per draw: every sample's weighted value, and then every sample's weight.
    private static Vector<double>[] Interleave(double[] values, double[] weights, int[] starts, int size)
    {
        var width = Lanes.VectorsFor(2 * starts.Length);
        var rows = new Vector<double>[size * width];
        for (var i = 0; i < size; i++)
        {
            var row = MemoryMarshal.Cast<Vector<double>, double>(rows.AsSpan(i * width, width));
            for (var sample = 0; sample < starts.Length; sample++)
            {
                var at = starts[sample] + i;
                (row[sample], row[starts.Length + sample]) = (values[at] * weights[at], weights[at]);
            }
        }

        return rows;
    }

    private void Resample(Vector<double>[] rows, int size, int samples, CancellationToken stop)
    {
        var random = new SplitMix(seed, size);
        Span<Vector<double>> total = stackalloc Vector<double>[rows.Length / size];
        var sums = MemoryMarshal.Cast<Vector<double>, double>(total);
        for (var replicate = 0; replicate < replicates; replicate++)
        {
            stop.ThrowIfCancellationRequested();
            total.Clear();
            for (var draw = 0; draw < size; draw++)
            {
                var row = rows.AsSpan(random.Below(size) * total.Length, total.Length);
                for (var i = 0; i < total.Length; i++)
                    total[i] += row[i];
            }

            for (var sample = 0; sample < samples; sample++)
                _means[(sample * replicates) + replicate] = sums[sample] / sums[samples + sample];
        }
    }
}
