using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>A causal filter in second-order sections, run on many channels at once. Not thread-safe.</summary>
/// <remarks>
/// Each channel starts as if it had always been at its first value, so an offset causes no swing. A NaN or an absurd value comes out as
/// NaN, and that channel starts again at its next good sample. A NaN in the state is what marks a channel as not started.
/// </remarks>
public sealed class SectionFilter
{
    // No sensor gives this, and the filter would ring with it for minutes.
    private const double Absurd = 1e12;

    // Keeps the state of a silent channel from decaying into denormal numbers, which are very slow.
    private const double Floor = 1e-200;

    // A tile's delays stay in registers, and its vectors fill each other's waits.
    private const int TileVectors = 4;

    private readonly Biquad[] _sections;
    private readonly Lanes _state;
    private readonly int _channels;

    /// <summary>Runs the sections in the order given.</summary>
    public SectionFilter(IEnumerable<Biquad> sections, int channels)
    {
        (_sections, _channels) = ([.. sections], channels);
        _state = new Lanes(Lanes.VectorsFor(channels) * Vector<double>.Count * 2 * _sections.Length);
        Restart();
    }

    /// <summary>For each vector of channels, two delays for each section. Zeros are a filter at rest.</summary>
    internal Span<Vector<double>> Delays => _state.Vectors;

    /// <summary>The next sample does not follow on from the last.</summary>
    public void Restart() => _state.Values.Fill(double.NaN);

    /// <summary>Filters time-major samples, from the last to the first if <paramref name="backwards"/>.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output, bool backwards = false) =>
        Run(input, output, backwards, areGood: false);

    /// <summary>The same, with no search for bad values if the caller knows that they <paramref name="areGood"/>.</summary>
    /// <returns>True only if no NaN has come out.</returns>
    internal bool Run(ReadOnlySpan<double> input, Span<double> output, bool backwards, bool areGood)
    {
        var (isSettled, wereGood) = (false, true);
        for (var done = 0; done < input.Length; done += Lanes.TileRows * _channels)
        {
            var length = Math.Min(Lanes.TileRows * _channels, input.Length - done);
            var start = backwards ? input.Length - done - length : done;
            var isGood = areGood || AreGood(input.Slice(start, length));
            isSettled = isGood && (isSettled || !TensorPrimitives.IsNaNAny<double>(_state.Values));
            ApplyToRows(input.Slice(start, length), output.Slice(start, length), backwards, isSettled);
            wereGood &= isGood;
        }

        return wereGood;
    }

    // Transposed direct form II. The products of x are rounded, so that they cancel and a high-pass makes exactly 0 of a constant.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Step(Vector<double> x, in Coefficients section, ref Vector<double> first, ref Vector<double> second)
    {
        var y = (section.B0 * x) + first;
        first = Vector.MultiplyAddEstimate(section.LessA1, y, (section.B1 * x) + second);
        second = Vector.MultiplyAddEstimate(section.LessA2, y, (section.B2 * x) + new Vector<double>(Floor));
        return y;
    }

    private static Vector<long> IsGood(Vector<double> x) => Vector.LessThan(Vector.Abs(x), new Vector<double>(Absurd));

    // One NaN or absurd value shows in the sum of squares, which takes one instruction for each vector.
    private static bool AreGood(ReadOnlySpan<double> values) => TensorPrimitives.SumOfSquares(values) < Absurd * Absurd;

    /// <summary>Runs one section over a tile, whose rows are <paramref name="stride"/> values apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void StepTile(
        in Biquad biquad, ref double from, ref double to, int rows, nint stride, Span<Vector<double>> delays, int apart)
    {
        var section = new Coefficients(biquad);
        var width = (nuint)Vector<double>.Count;
        Vector<double> a1 = delays[0], a2 = delays[1], b1 = delays[apart], b2 = delays[apart + 1];
        Vector<double> c1 = delays[2 * apart], c2 = delays[(2 * apart) + 1], d1 = delays[3 * apart], d2 = delays[(3 * apart) + 1];
        for (nuint at = 0; rows > 0; rows--, at += (nuint)stride)
        {
            Step(Vector.LoadUnsafe(ref from, at), section, ref a1, ref a2).StoreUnsafe(ref to, at);
            Step(Vector.LoadUnsafe(ref from, at + width), section, ref b1, ref b2).StoreUnsafe(ref to, at + width);
            Step(Vector.LoadUnsafe(ref from, at + (2 * width)), section, ref c1, ref c2).StoreUnsafe(ref to, at + (2 * width));
            Step(Vector.LoadUnsafe(ref from, at + (3 * width)), section, ref d1, ref d2).StoreUnsafe(ref to, at + (3 * width));
        }

        (delays[0], delays[1], delays[apart], delays[apart + 1]) = (a1, a2, b1, b2);
        (delays[2 * apart], delays[(2 * apart) + 1], delays[3 * apart], delays[(3 * apart) + 1]) = (c1, c2, d1, d2);
    }

    private void ApplyToRows(ReadOnlySpan<double> input, Span<double> output, bool backwards, bool isSettled)
    {
        var (rows, each) = (input.Length / _channels, 2 * _sections.Length);
        var (first, stride) = backwards ? (input.Length - _channels, -_channels) : (0, _channels);
        var tiled = isSettled ? _channels / Vector<double>.Count / TileVectors * TileVectors : 0;
        for (var vector = 0; vector < tiled; vector += TileVectors)
        {
            var at = first + (vector * Vector<double>.Count);
            for (var k = 0; k < _sections.Length; k++)
            {
                ref var from = ref k == 0 ? ref MemoryMarshal.GetReference(input[at..]) : ref output[at];
                StepTile(_sections[k], ref from, ref output[at], rows, stride, Delays[((vector * each) + (2 * k))..], each);
            }
        }

        for (var row = 0; row < rows && tiled * Vector<double>.Count < _channels; row++)
            ApplyToRow(input.Slice(first + (row * stride), _channels), output.Slice(first + (row * stride), _channels), tiled);
    }

    // The same arithmetic, for channels that fill no tile or may have to start again.
    private void ApplyToRow(ReadOnlySpan<double> input, Span<double> output, int firstVector)
    {
        for (var vector = firstVector; vector < Lanes.VectorsFor(_channels); vector++)
        {
            var delays = Delays.Slice(vector * 2 * _sections.Length, 2 * _sections.Length);
            var x = Lanes.Load(input, vector);
            if ((IsGood(x) & Vector.Equals(delays[0], delays[0])) != Vector<long>.AllBitsSet)
                Settle(x = Vector.ConditionalSelect(IsGood(x), x, new Vector<double>(double.NaN)), delays);
            for (var k = 0; k < _sections.Length; k++)
                x = Step(x, new(_sections[k]), ref delays[2 * k], ref delays[(2 * k) + 1]);

            var rest = output[(vector * Vector<double>.Count)..];
            for (var lane = x.TryCopyTo(rest) ? rest.Length : 0; lane < rest.Length; lane++)
                rest[lane] = x[lane];
        }
    }

    private void Settle(Vector<double> x, Span<Vector<double>> delays)
    {
        var isUnstarted = Vector.IsNaN(delays[0]);
        for (var k = 0; k < _sections.Length; k++)
        {
            var (section, y) = (_sections[k], x * _sections[k].LevelGain);
            delays[2 * k] = Vector.ConditionalSelect(isUnstarted, y - (section.B0 * x), delays[2 * k]);
            delays[(2 * k) + 1] = Vector.ConditionalSelect(isUnstarted, (section.B2 * x) - (section.A2 * y), delays[(2 * k) + 1]);
            x = y;
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Coefficients(in Biquad biquad)
    {
        public readonly Vector<double> B0 = new(biquad.B0), B1 = new(biquad.B1), B2 = new(biquad.B2);
        public readonly Vector<double> LessA1 = new(-biquad.A1), LessA2 = new(-biquad.A2);
    }
}
