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
        for (var start = 0; start < samples.Length; start += Lanes.TileRows * channels)
        {
            var (end, stride) = (Math.Min(start + (Lanes.TileRows * channels), samples.Length), channels);
            for (var i = 0; i < lowest.Length; i++)
            {
                // The processor's own minimum is quick, but may drop a NaN.
                var (low, high, numbers) = (lowest[i], highest[i], Vector.Equals<double>(lowest[i], lowest[i]));
                for (var at = start + (i * Vector<double>.Count); at < end; at += stride)
                {
                    var x = Lanes.LoadAt(samples, at);
                    (low, high, numbers) = (Vector.MinNative(low, x), Vector.MaxNative(high, x), numbers & Vector.Equals<double>(x, x));
                }

                lowest[i] = Vector.ConditionalSelect(numbers, low, new(double.NaN));
                highest[i] = Vector.ConditionalSelect(numbers, high, new(double.NaN));
            }
        }
    }
}
