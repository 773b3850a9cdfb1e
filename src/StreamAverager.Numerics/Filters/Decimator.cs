using System.Numerics.Tensors;
using MathNet.Numerics;

namespace StreamAverager.Numerics;

/// <summary>Keeps every nth sample of a low-passed signal. Not thread-safe.</summary>
/// <remarks>
/// The filter is a symmetric FIR, and each output has the stamp of the input at its centre, so no latency is shifted. It passes up to 0.6
/// of the new Nyquist frequency and takes 60 dB off everything above that frequency.
/// </remarks>
public sealed class Decimator
{
    /// <summary>The share of the new Nyquist frequency up to which the signal passes unweakened.</summary>
    public const double PassBand = 0.6;

    /// <summary>How many output samples' worth of later input each output waits for.</summary>
    public const int Reach = 10;

    private const double Cutoff = 0.8, KaiserBeta = 6;

    private readonly int _channels, _factor;
    private readonly double[] _taps, _values, _stamps;
    private readonly int[] _held;
    private long _seen;

    /// <summary>Keeps one sample in <paramref name="factor"/>.</summary>
    /// <param name="channels">The values in a sample.</param>
    /// <param name="factor">How many go into one.</param>
    /// <param name="held">The channels of codes. They are not filtered, and even a code shorter than a new sample is kept.</param>
    public Decimator(int channels, int factor, int[] held)
    {
        (_channels, _factor, _held) = (channels, factor, held);
        _taps = Generate.LinearSpacedMap((2 * Reach * factor) + 1, -1, 1, x =>
            Trig.Sinc(Cutoff * Reach * x) * SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(Math.Max(1 - (x * x), 0))));
        TensorPrimitives.Divide(_taps, _taps.Sum(), _taps);
        (_values, _stamps) = (new double[_taps.Length * channels], new double[_taps.Length]);
    }

    /// <summary>The next sample does not follow on from the last.</summary>
    public void Restart() => _seen = 0;

    /// <summary>Returns how many samples came out. The outputs need room for one more than the inputs over the factor.</summary>
    public int Apply(ReadOnlySpan<double> values, ReadOnlySpan<double> stamps, Span<double> outValues, Span<double> outStamps)
    {
        var (count, half) = (0, _taps.Length / 2);
        for (var i = 0; i < stamps.Length; i++)
        {
            // Before its first sample, the signal is taken to have been at that level.
            for (var slot = _seen == 0 ? 0 : _seen + half; slot <= _seen + half; slot++)
                values.Slice(i * _channels, _channels).CopyTo(Row(slot));
            _stamps[_seen % _taps.Length] = stamps[i];

            var centre = _seen++ - half;
            if (centre < 0 || centre % _factor != 0)
                continue;
            var sum = outValues.Slice(count * _channels, _channels);
            sum.Clear();
            for (var tap = 0; tap < _taps.Length; tap++)
                TensorPrimitives.MultiplyAdd(Row(centre + tap), _taps[tap], sum, sum);
            foreach (var channel in _held)
                sum[channel] = CodeAround(centre + half, channel);
            outStamps[count++] = _stamps[centre % _taps.Length];
        }

        return count;
    }

    // What is furthest from the level before has all the bits of a code that is still settling. A return to 0 can wait a sample.
    private double CodeAround(long slot, int channel)
    {
        var first = slot - (_factor / 2);
        var before = Row(first - 1)[channel];
        var (code, furthest) = (before, 0.0);
        for (var i = first; i < first + _factor; i++)
        {
            var value = Row(i)[channel];
            var distance = value == 0 && before != 0 ? double.Epsilon : Math.Abs(value - before);
            if (!(distance <= furthest))
                (code, furthest) = (value, distance);
        }

        return code;
    }

    private Span<double> Row(long slot) => _values.AsSpan((int)(slot % _taps.Length) * _channels, _channels);
}
