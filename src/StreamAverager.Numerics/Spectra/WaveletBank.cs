using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

        // Only as much as keeps one end of the epoch out of a wavelet's reach from the other.
        int LengthFor(Morlet wavelet) => (int)BitOperations.RoundUpToPowerOf2((uint)(samples + wavelet.ReachIn(rate)));
    }

    internal int Wavelets => _wavelets.Length;

    internal int Samples { get; }

    internal int Channels { get; }

    /// <summary>How many groups of four the channels make. The last may have lanes to spare.</summary>
    internal static int GroupsOf(int channels) => (channels + Quad.Channels - 1) / Quad.Channels;

    /// <summary>Takes the epoch, with a row for each sample, that the next convolutions are of.</summary>
    internal void Load(ReadOnlySpan<double> epoch)
    {
        foreach (var padding in _paddings)
        {
            for (var channel = 0; channel < Channels; channel++)
                padding.Load(epoch, channel);
        }
    }

    /// <summary>The result for each sample, valid until the next call.</summary>
    internal ReadOnlySpan<Quad> Convolve(int wavelet, int group) =>
        _wavelets[wavelet].Padding.Filter(group, _wavelets[wavelet].Gains)[..Samples];

    /// <summary>The epoch at one length of transform. Spectra are kept in the order that the inverse wants.</summary>
    private sealed class Padding(int length, int channels)
    {
        private readonly FourierPlan _forward = FourierPlan.For(length);
        private readonly InverseFourier _inverse = new(length);
        private readonly Complex[] _series = new Complex[length];
        private readonly Lanes _filtered = new(2 * Quad.Channels * length);
        private readonly Lanes[] _spectra = [.. Enumerable.Range(0, GroupsOf(channels)).Select(_ => new Lanes(2 * Quad.Channels * length))];

        /// <summary>Centred on sample 0, a wavelet has a real spectrum.</summary>
        public double[] Gains(Complex[] wavelet)
        {
            Array.Clear(_series);
            for (var i = 0; i < wavelet.Length; i++)
                _series[(i - (wavelet.Length / 2) + length) % length] = wavelet[i];
            _forward.Forward(_series);
            return Array.ConvertAll(_inverse.Order, bin => _series[bin].Real / length);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Load(ReadOnlySpan<double> epoch, int channel)
        {
            var isFlat = true;
            Array.Clear(_series);
            for (int sample = 0, at = channel; at < epoch.Length; sample++, at += channels)
            {
                _series[sample] = epoch[at];
                isFlat &= epoch[at] == epoch[channel];
            }

            // What leaks from a constant has the same phase every time, so a dead electrode would seem perfectly coherent.
            if (isFlat)
                Array.Clear(_series);
            _forward.Forward(_series);
            var lane = _spectra[channel / Quad.Channels].Values[(channel % Quad.Channels)..];
            for (var i = 0; i < length; i++)
            {
                var (bin, at) = (_series[_inverse.Order[i]], 2 * Quad.Channels * i);
                (lane[at], lane[at + Quad.Channels]) = (bin.Real, bin.Imaginary);
            }
        }

        public Span<Quad> Filter(int group, double[] gains)
        {
            _inverse.Transform(QuadsOf(_spectra[group]), gains, QuadsOf(_filtered));
            return QuadsOf(_filtered);
        }

        private static Span<Quad> QuadsOf(Lanes lanes) => MemoryMarshal.Cast<double, Quad>(lanes.Values);
    }
}
