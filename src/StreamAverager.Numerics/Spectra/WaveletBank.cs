using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using FftFlat;

namespace StreamAverager.Numerics;

/// <summary>Convolves the channels of an epoch with wavelets by FFT, with zeros beyond the epoch. Not thread-safe.</summary>
public sealed class WaveletBank
{
    private readonly Padding[] _paddings;
    private readonly (Padding Padding, double[] Gains)[] _wavelets;

    /// <summary>Makes the tables and buffers for epochs of one shape.</summary>
    public WaveletBank(IReadOnlyList<Morlet> wavelets, double rate, int samples, int channels)
    {
        (Samples, Channels) = (samples, channels);
        var paddings = wavelets.Select(LengthFor).Distinct().ToDictionary(length => length, length => new Padding(length, channels));
        _paddings = [.. paddings.Values];
        _wavelets = [.. wavelets.Select(wavelet => (paddings[LengthFor(wavelet)], paddings[LengthFor(wavelet)].Gains(wavelet.At(rate))))];
        Work = [.. Enumerable.Range(0, WaveletMean.Together).Select(_ => new Complex[paddings.Keys.Max()])];

        // Only as much as keeps one end of the epoch out of a wavelet's reach from the other.
        int LengthFor(Morlet wavelet) => (int)BitOperations.RoundUpToPowerOf2((uint)(samples + wavelet.ReachIn(rate)));
    }

    internal int Wavelets => _wavelets.Length;

    internal int Samples { get; }

    internal int Channels { get; }

    /// <summary>Buffers of the length that <see cref="Convolve"/> needs.</summary>
    internal Complex[][] Work { get; }

    /// <summary>Takes the epoch, with a row for each sample, that the next convolutions are of.</summary>
    internal void Load(ReadOnlySpan<double> epoch)
    {
        foreach (var padding in _paddings)
        {
            for (var channel = 0; channel < Channels; channel++)
                padding.Load(epoch, channel);
        }
    }

    /// <summary>The complex conjugate of the convolution, which has the same power and coherence. Zeros past the last channel.</summary>
    internal ReadOnlySpan<Complex> Convolve(int wavelet, int channel, Span<Complex> work)
    {
        var (padding, gains) = _wavelets[wavelet];
        var product = work[..padding.Fourier.Length];
        if (channel < Channels)
        {
            TensorPrimitives.Multiply(PartsOf(padding.Conjugates[channel]), gains, PartsOf(product));
            padding.Fourier.Forward(product);
        }
        else
        {
            product.Clear();
        }

        return product[..Samples];
    }

    private static Span<double> PartsOf(Span<Complex> values) => MemoryMarshal.Cast<Complex, double>(values);

    /// <summary>The epoch at one length of transform. A forward transform of conjugates stands in for the slower inverse.</summary>
    private sealed class Padding(int length, int channels)
    {
        public FastFourierTransform Fourier { get; } = new(length);

        /// <summary>The conjugate of each channel's spectrum.</summary>
        public Complex[][] Conjugates { get; } = [.. Enumerable.Range(0, channels).Select(_ => new Complex[length])];

        /// <summary>Centred on sample 0, a wavelet has a real spectrum. Each gain is there twice, for the two parts of a bin.</summary>
        public double[] Gains(Complex[] wavelet)
        {
            var centred = new Complex[length];
            for (var i = 0; i < wavelet.Length; i++)
                centred[(i - (wavelet.Length / 2) + length) % length] = wavelet[i];
            Fourier.Forward(centred);
            return [.. centred.SelectMany(bin => Enumerable.Repeat(bin.Real / length, 2))];
        }

        public void Load(ReadOnlySpan<double> epoch, int channel)
        {
            var (spectrum, isFlat) = (Conjugates[channel], true);
            Array.Clear(spectrum);
            for (int sample = 0, at = channel; at < epoch.Length; sample++, at += channels)
            {
                spectrum[sample] = epoch[at];
                isFlat &= epoch[at] == epoch[channel];
            }

            // What leaks from a constant has the same phase every time, so a dead electrode would seem perfectly coherent.
            if (isFlat)
                Array.Clear(spectrum);
            Fourier.Forward(spectrum);
            foreach (ref var bin in spectrum.AsSpan())
                bin = Complex.Conjugate(bin);
        }
    }
}
