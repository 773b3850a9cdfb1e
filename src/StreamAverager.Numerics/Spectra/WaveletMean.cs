using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>The mean power and the inter-trial coherence of epochs, at each frequency, time and channel. Not thread-safe.</summary>
/// <param name="bank">The wavelets. Several means may share it.</param>
public sealed class WaveletMean(WaveletBank bank)
{
    /// <summary>The channels that share a vector.</summary>
    internal const int Together = 4;

    private readonly Sums[] _sums = new Sums[bank.Wavelets * GroupsOf(bank.Channels) * bank.Samples];

    /// <summary>The epochs so far.</summary>
    public long Count { get; private set; }

    /// <summary>The memory that one takes.</summary>
    public static double BytesFor(int wavelets, int samples, int channels) =>
        3.0 * sizeof(double) * Together * GroupsOf(channels) * wavelets * samples;

    /// <summary>Adds an epoch with a row for each sample. Where it has no power it has no phase to add to the coherence.</summary>
    public void Add(ReadOnlySpan<double> epoch)
    {
        Count++;
        bank.Load(epoch);
        for (var wavelet = 0; wavelet < bank.Wavelets; wavelet++)
        {
            for (var channel = 0; channel < bank.Channels; channel += Together)
                Add(wavelet, channel);
        }
    }

    /// <summary>Writes the results in the order of a <see cref="MapGrid"/>.</summary>
    /// <param name="maps">Takes them.</param>
    /// <param name="baseline">The samples whose mean power is 0 dB. Without it, power is in the squared unit of the epochs.</param>
    public void CopyTo(Span<double> maps, Range? baseline)
    {
        var length = bank.Samples * MapGrid.Measures * bank.Channels;
        for (var wavelet = 0; wavelet < bank.Wavelets; wavelet++)
        {
            for (var channel = 0; channel < bank.Channels; channel += Together)
                Copy(SumsOf(wavelet, channel), baseline, channel, maps.Slice(wavelet * length, length));
        }
    }

    /// <summary>Forgets every epoch.</summary>
    public void Reset()
    {
        Count = 0;
        Array.Clear(_sums);
    }

    /// <summary>Writes its state.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write(Count);
        writer.Write(MemoryMarshal.AsBytes(Count > 0 ? _sums.AsSpan() : []));
    }

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public void Restore(BinaryReader reader)
    {
        Reset();
        Count = reader.ReadInt64();
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(Count > 0 ? _sums.AsSpan() : []));
    }

    private static int GroupsOf(int channels) => (channels + Together - 1) / Together;

    private static Vector256<double> MeanPower(ReadOnlySpan<Sums> sums)
    {
        var total = Vector256<double>.Zero;
        foreach (ref readonly var sum in sums)
            total += sum.Power;
        return total / sums.Length;
    }

    private static void Store(Vector256<double> values, Span<double> channels)
    {
        if (channels.Length == Together)
        {
            values.CopyTo(channels);
            return;
        }

        for (var i = 0; i < channels.Length; i++)
            channels[i] = values[i];
    }

    private Span<Sums> SumsOf(int wavelet, int channel) =>
        _sums.AsSpan(((wavelet * GroupsOf(bank.Channels)) + (channel / Together)) * bank.Samples, bank.Samples);

    private void Add(int wavelet, int channel)
    {
        var a = bank.Convolve(wavelet, channel, bank.Work[0]);
        var b = bank.Convolve(wavelet, channel + 1, bank.Work[1]);
        var c = bank.Convolve(wavelet, channel + 2, bank.Work[2]);
        var d = bank.Convolve(wavelet, channel + 3, bank.Work[3]);
        var sums = SumsOf(wavelet, channel);
        for (var i = 0; i < sums.Length; i++)
        {
            var real = Vector256.Create(a[i].Real, b[i].Real, c[i].Real, d[i].Real);
            var imaginary = Vector256.Create(a[i].Imaginary, b[i].Imaginary, c[i].Imaginary, d[i].Imaginary);
            var power = (real * real) + (imaginary * imaginary);
            var toUnit = Vector256.AndNot(Vector256<double>.One / Vector256.Sqrt(power), Vector256.IsZero(power));
            ref var sum = ref sums[i];
            sum.Power += power;
            sum.Cosine += real * toUnit;
            sum.Sine += imaginary * toUnit;
        }
    }

    private void Copy(ReadOnlySpan<Sums> sums, Range? baseline, int channel, Span<double> map)
    {
        var (channels, width, share) = (bank.Channels, Math.Min(Together, bank.Channels - channel), 1.0 / Count);
        var scale = baseline is { } rows ? Vector256<double>.One / MeanPower(sums[rows]) : Vector256.Create(share);
        var decibels = 10 / Math.Log(10);
        for (var i = 0; i < sums.Length; i++)
        {
            ref readonly var sum = ref sums[i];
            var (power, at) = (sum.Power * scale, (i * MapGrid.Measures * channels) + channel);
            Store(baseline is null ? power : Vector256.Log(power) * decibels, map.Slice(at, width));
            Store(Vector256.Sqrt((sum.Cosine * sum.Cosine) + (sum.Sine * sum.Sine)) * share, map.Slice(at + channels, width));
        }
    }

    /// <summary>Over the epochs, for one frequency and time of a group of channels.</summary>
    private record struct Sums(Vector256<double> Power, Vector256<double> Cosine, Vector256<double> Sine);
}
