using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>The mean power and the inter-trial coherence of epochs, at each frequency, time and channel. Not thread-safe.</summary>
/// <param name="bank">The wavelets. Several means may share it.</param>
/// <param name="baseline">The samples whose mean power is 0 dB. Without it, power is in the squared unit of the epochs.</param>
public sealed class WaveletMean(WaveletBank bank, Range? baseline)
{
    private readonly Sums[] _sums = new Sums[bank.Wavelets * WaveletBank.GroupsOf(bank.Channels) * bank.Samples];
    private readonly Vector256<double>[] _scales = new Vector256<double>[WaveletBank.GroupsOf(bank.Channels)];

    /// <summary>The epochs so far.</summary>
    public long Count { get; private set; }

    private int Groups => _scales.Length;

    /// <summary>The memory that one takes.</summary>
    public static double BytesFor(int wavelets, int samples, int channels) =>
        (double)Unsafe.SizeOf<Sums>() * WaveletBank.GroupsOf(channels) * wavelets * samples;

    /// <summary>Adds an epoch with a row for each sample, and writes the new results as <see cref="CopyTo"/> does.</summary>
    public void Add(ReadOnlySpan<double> epoch, Span<double> maps)
    {
        Count++;
        bank.Load(epoch);
        for (var wavelet = 0; wavelet < bank.Wavelets; wavelet++)
        {
            for (var group = 0; group < Groups; group++)
                Add(bank.Convolve(wavelet, group), SumsOf(wavelet, group));

            // Now, while its sums are still in the cache.
            Copy(wavelet, maps);
        }
    }

    /// <summary>Writes the results in the order of a <see cref="MapGrid"/>.</summary>
    public void CopyTo(Span<double> maps)
    {
        for (var wavelet = 0; wavelet < bank.Wavelets; wavelet++)
            Copy(wavelet, maps);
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

    /// <summary>Where there is no power there is no phase, and nothing is added to the coherence.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(ReadOnlySpan<Quad> results, Span<Sums> sums)
    {
        for (var i = 0; i < sums.Length; i++)
        {
            var power = results[i].SquaredMagnitude;
            var toUnit = Vector256.AndNot(Vector256<double>.One / Vector256.Sqrt(power), Vector256.IsZero(power));
            ref var sum = ref sums[i];
            sum.Power += power;
            sum.Phase += new Quad(results[i].Real * toUnit, results[i].Imaginary * toUnit);
        }
    }

    private static Vector256<double> InverseOfMean(ReadOnlySpan<Sums> sums)
    {
        var total = Vector256<double>.Zero;
        foreach (ref readonly var sum in sums)
            total += sum.Power;
        return Vector256.Create((double)sums.Length) / total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<double> values, Span<double> channels)
    {
        if (values.TryCopyTo(channels))
            return;
        for (var i = 0; i < channels.Length; i++)
            channels[i] = values[i];
    }

    private Span<Sums> SumsOf(int wavelet, int group) => _sums.AsSpan(((wavelet * Groups) + group) * bank.Samples, bank.Samples);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(int wavelet, Span<double> maps)
    {
        var (samples, channels, share, inDecibels) = (bank.Samples, bank.Channels, 1.0 / Count, baseline is not null);
        for (var group = 0; group < Groups; group++)
            _scales[group] = baseline is { } rows ? InverseOfMean(SumsOf(wavelet, group)[rows]) : Vector256.Create(share);

        var sums = _sums.AsSpan(wavelet * Groups * samples);
        for (var sample = 0; sample < samples; sample++)
        {
            var point = maps[(((wavelet * samples) + sample) * MapGrid.Measures * channels)..];
            Span<double> powers = point[..channels], coherences = point.Slice(channels, channels);
            for (var group = 0; group < _scales.Length; group++)
            {
                ref readonly var sum = ref sums[(group * samples) + sample];
                var power = sum.Power * _scales[group];
                Store(inDecibels ? Vector256.Log(power) * (10 / Math.Log(10)) : power, powers[(group * Quad.Channels)..]);
                Store(Vector256.Sqrt(sum.Phase.SquaredMagnitude) * share, coherences[(group * Quad.Channels)..]);
            }
        }
    }

    /// <summary>Over the epochs, for one frequency and time of a group of channels.</summary>
    private record struct Sums(Vector256<double> Power, Quad Phase);
}
