using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>The lowest and highest value of each channel over time-major samples. A NaN in a channel makes both NaN.</summary>
public sealed class Extremes(int channels)
{
    private readonly Lanes _lowest = new(channels), _highest = new(channels);

    /// <summary>By channel.</summary>
    public ReadOnlySpan<double> Lowest => _lowest.Values;

    /// <summary>By channel.</summary>
    public ReadOnlySpan<double> Highest => _highest.Values;

    /// <summary>Forgets the samples so far.</summary>
    public void Clear()
    {
        _lowest.Values.Fill(double.PositiveInfinity);
        _highest.Values.Fill(double.NegativeInfinity);
    }

    /// <summary>Takes more samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> samples)
    {
        Span<Vector<double>> lowest = _lowest.Vectors, highest = _highest.Vectors;
        for (var start = 0; start < samples.Length; start += channels)
        {
            var row = samples.Slice(start, channels);
            for (var i = 0; i < lowest.Length; i++)
            {
                var values = Lanes.Load(row, i);

                // A value that is no new extreme, as nearly all are, costs two comparisons. A NaN fails them too.
                if (!Vector.GreaterThanOrEqualAll(values, lowest[i]) || !Vector.LessThanOrEqualAll(values, highest[i]))
                    (lowest[i], highest[i]) = (Vector.Min(lowest[i], values), Vector.Max(highest[i], values));
            }
        }
    }
}
