using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>The level, variance and mains hum of each channel over one short window after another. Not thread-safe.</summary>
public sealed class ChannelMeter
{
    /// <summary>A window's length. It holds whole cycles of both 50 and 60 Hz.</summary>
    internal const double Seconds = 0.2;

    private const int FewestSamples = 10;

    private readonly Sums[] _sums;
    private readonly Phase[] _phases;
    private readonly int _channels;
    private int _filled;

    /// <summary>Measures a signal of this many samples per second.</summary>
    public ChannelMeter(int channels, double rate)
    {
        (_channels, _sums) = (channels, new Sums[Lanes.VectorsFor(channels)]);
        var length = Math.Max(Samples.In(Seconds, rate), FewestSamples);
        var (cos50, sin50, cos60, sin60) = (Wave(50, Math.Cos), Wave(50, Math.Sin), Wave(60, Math.Cos), Wave(60, Math.Sin));
        _phases = [.. Enumerable.Range(0, length).Select(i => new Phase(cos50[i], sin50[i], cos60[i], sin60[i]))];

        // With mean 0 and length 1, a wave's product with the samples is the part of them that it explains.
        double[] Wave(double hertz, Func<double, double> shape)
        {
            double[] wave = [.. Enumerable.Range(0, length).Select(i => rate > 2 * hertz ? shape(Math.Tau * hertz * i / rate) : 0)];
            Waves.Standardise(wave);
            return Array.ConvertAll(wave, value => value / Math.Sqrt(length - 1));
        }
    }

    /// <summary>The samples that the window still lacks.</summary>
    public int Room => _phases.Length - _filled;

    /// <summary>Whether the window has no sample yet.</summary>
    public bool IsEmpty => _filled == 0;

    /// <summary>Takes time-major samples, no more than there is <see cref="Room"/> for.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        for (var start = 0; start < values.Length; start += Lanes.TileRows * _channels)
            AddTile(values.Slice(start, Math.Min(Lanes.TileRows * _channels, values.Length - start)));
    }

    /// <summary>What a full window holds.</summary>
    public ChannelReading Read(int channel)
    {
        var (vector, lane) = Math.DivRem(channel, Vector<double>.Count);
        ref var sums = ref _sums[vector];
        var mean = sums.Plain[lane] / _filled;
        var hum = Vector.Max((sums.Cos50 * sums.Cos50) + (sums.Sin50 * sums.Sin50), (sums.Cos60 * sums.Cos60) + (sums.Sin60 * sums.Sin60));
        return new(sums.Origin[lane] + mean, Math.Max((sums.Squares[lane] / _filled) - (mean * mean), 0), hum[lane] / _filled);
    }

    /// <summary>Begins the next window.</summary>
    public void Clear() => _filled = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTile(ReadOnlySpan<double> values)
    {
        var stride = _channels;
        var phases = _phases.AsSpan(_filled, values.Length / stride);
        for (var vector = 0; vector < _sums.Length; vector++)
        {
            // Measured from the window's first value, a large offset costs no precision.
            var at = vector * Vector<double>.Count;
            var (origin, plain, squares, cos50, sin50, cos60, sin60) =
                _filled == 0 ? default(Sums) with { Origin = Lanes.LoadAt(values, at) } : _sums[vector];
            foreach (ref readonly var phase in phases)
            {
                var x = Lanes.LoadAt(values, at) - origin;
                at += stride;
                plain += x;
                squares = Vector.MultiplyAddEstimate(x, x, squares);
                cos50 = Vector.MultiplyAddEstimate(x, new(phase.Cos50), cos50);
                sin50 = Vector.MultiplyAddEstimate(x, new(phase.Sin50), sin50);
                cos60 = Vector.MultiplyAddEstimate(x, new(phase.Cos60), cos60);
                sin60 = Vector.MultiplyAddEstimate(x, new(phase.Sin60), sin60);
            }

            _sums[vector] = new(origin, plain, squares, cos50, sin50, cos60, sin60);
        }

        _filled += phases.Length;
    }

    private readonly record struct Phase(double Cos50, double Sin50, double Cos60, double Sin60);

    private readonly record struct Sums(
        Vector<double> Origin, Vector<double> Plain, Vector<double> Squares,
        Vector<double> Cos50, Vector<double> Sin50, Vector<double> Cos60, Vector<double> Sin60);
}

/// <summary>One channel over one window. A NaN among the samples makes all three NaN.</summary>
/// <param name="Level">The mean.</param>
/// <param name="Variance">The mean square about it.</param>
/// <param name="Hum">The part of that at 50 or 60 Hz, whichever is larger.</param>
public readonly record struct ChannelReading(double Level, double Variance, double Hum);
