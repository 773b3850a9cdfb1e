using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>Sample quantiles by linear interpolation: Hyndman and Fan's type 7, the default of R and NumPy.</summary>
public static class Quantile
{
    internal static double OfSorted(ReadOnlySpan<double> sorted, double p)
    {
        var (rank, fraction) = Locate(sorted.Length, p);
        return fraction > 0 ? Between(sorted[rank], sorted[rank + 1], fraction) : sorted[rank];
    }

    internal static double MedianOfSorted(ReadOnlySpan<double> sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;

    /// <summary>The limits of the middle <paramref name="share"/> of the values that are not NaN. It reorders them.</summary>
    internal static (double Low, double Up) Central(Span<double> values, double share)
    {
        if (TensorPrimitives.IsNaNAny<double>(values))
            values = values[..MoveToFront(values, below: double.PositiveInfinity)];
        return values.IsEmpty ? (double.NaN, double.NaN) : (Of(values, (1 - share) / 2), Of(values, (1 + share) / 2));
    }

    /// <summary>The quantile of values that are not NaN. It reorders them.</summary>
    public static double Of(Span<double> values, double p)
    {
        var (rank, fraction) = Locate(values.Length, p);
        var below = Select(values, rank);
        return fraction > 0 ? Between(below, TensorPrimitives.Min<double>(values[(rank + 1)..]), fraction) : below;
    }

    // Counted from 1, as R does, so that a position next to a whole number is rounded the same way.
    private static (int Rank, double Fraction) Locate(int count, double p)
    {
        var position = 1 + ((count - 1) * p);
        return ((int)position - 1, position - (int)position);
    }

    private static double Between(double below, double above, double fraction) => Math.Min(below + (fraction * (above - below)), above);

    // Quickselect. It leaves no smaller value after the rank.
    private static double Select(Span<double> values, int rank)
    {
        while (true)
        {
            var pivot = values[values.Length / 2];
            var split = MoveToFront(values, pivot);
            if (split == 0)
            {
                // The pivot is the least, so its equals are set apart, or ties would never be split.
                split = MoveToFront(values, Math.BitIncrement(pivot));
                if (rank < split || split == 0)
                    return pivot;
            }

            values = rank < split ? values[..split] : values[split..];
            rank -= rank < split ? 0 : split;
        }
    }

    // Swapping every value avoids a branch that random data would mispredict half of the time.
    private static int MoveToFront(Span<double> values, double below)
    {
        var moved = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[moved];
            values[moved] = value;
            moved += value < below ? 1 : 0;
        }

        return moved;
    }
}
