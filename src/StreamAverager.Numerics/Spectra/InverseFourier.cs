using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>
/// The unscaled inverse transform of four channels at once, for a power of two. A wavelet bank spends nearly all its time here, and
/// the FFT libraries of .NET work on one number at a time, which takes about four times as long.
/// </summary>
internal sealed class InverseFourier(int length)
{
    // What fits the processor's first cache.
    private const int Block = 256;

    private readonly Complex[] _turns =
        [.. Enumerable.Range(0, length).Select(k => new Complex(double.CosPi(2.0 * k / length), double.SinPi(2.0 * k / length)))];

    /// <summary>The bin that belongs at each place of the input: the place with its bits reversed.</summary>
    public int[] Order { get; } = OrderOf(length);

    /// <summary>Gives the samples of a filtered spectrum. Its bins and their gains are in <see cref="Order"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(ReadOnlySpan<Quad> bins, ReadOnlySpan<double> gains, Span<Quad> values)
    {
        if (values.Length > Block)
        {
            var quarter = values.Length / 4;
            for (var start = 0; start < values.Length; start += quarter)
                Transform(bins.Slice(start, quarter), gains.Slice(start, quarter), values.Slice(start, quarter));
            JoinFours(values, quarter);
            return;
        }

        // An odd power of two begins with pairs.
        var part = BitOperations.Log2((uint)values.Length) % 2 == 0 ? 1 : 2;
        for (var i = 0; part == 1 && i < values.Length; i++)
            values[i] = bins[i] * gains[i];
        for (var i = 0; part == 2 && i < values.Length; i += 2)
        {
            Quad even = bins[i] * gains[i], odd = bins[i + 1] * gains[i + 1];
            values[i] = even + odd;
            values[i + 1] = even - odd;
        }

        for (; part < values.Length; part *= 4)
            JoinFours(values, part);
    }

    private static int[] OrderOf(int length) =>
        length == 1 ? [0] : [.. OrderOf(length / 2).SelectMany(bin => new[] { bin, bin + (length / 2) })];

    /// <summary>One step of Cooley and Tukey's method: each four transforms of the length <paramref name="part"/> become one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void JoinFours(Span<Quad> values, int part)
    {
        var step = length / (4 * part);
        for (var k = 0; k < part; k++)
        {
            Quad once = Quad.Of(_turns[k * step]), twice = Quad.Of(_turns[2 * k * step]), thrice = Quad.Of(_turns[3 * k * step]);
            for (var i = k; i < values.Length; i += 4 * part)
            {
                ref Quad a = ref values[i], b = ref values[i + part], c = ref values[i + (2 * part)], d = ref values[i + (3 * part)];
                Quad second = b * twice, first = c * once, third = d * thrice;
                Quad even = a + second, odd = a - second, sum = first + third, difference = (first - third).TimesI;
                a = even + sum;
                b = odd + difference;
                c = even - sum;
                d = odd - difference;
            }
        }
    }
}
