using System.Numerics;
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

    private readonly Biquad[] _sections;
    private readonly Lanes _state, _row;

    /// <summary>Runs the sections in the order given.</summary>
    public SectionFilter(IEnumerable<Biquad> sections, int channels)
    {
        (_sections, _row) = ([.. sections], new Lanes(channels));
        _state = new Lanes(_row.Vectors.Length * Vector<double>.Count * 2 * _sections.Length);
        Restart();
    }

    /// <summary>Two delays for each section and vector of channels. Zeros are a filter at rest.</summary>
    internal Span<Vector<double>> Delays => _state.Vectors;

    /// <summary>Where in <see cref="Delays"/> one of the delays of a vector of channels is.</summary>
    internal int IndexOf(int delay, int vector) => (2 * ((delay / 2 * _row.Vectors.Length) + vector)) + (delay % 2);

    /// <summary>The next sample does not follow on from the last.</summary>
    public void Restart() => _state.Values.Fill(double.NaN);

    /// <summary>Filters time-major samples, from the last to the first if <paramref name="backwards"/>.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output, bool backwards = false)
    {
        var row = _row.Vectors;
        for (var done = 0; done < input.Length; done += _row.Length)
        {
            var start = backwards ? input.Length - _row.Length - done : done;
            input.Slice(start, _row.Length).CopyTo(_row.Values);
            if (!IsRunning(row))
                Settle(row);
            for (var section = 0; section < _sections.Length; section++)
                Step(_sections[section], row, StateOf(section));
            _row.Values.CopyTo(output[start..]);
        }
    }

    // Transposed direct form II.
    private static void Step(in Biquad section, Span<Vector<double>> row, Span<State> states)
    {
        Vector<double> b0 = new(section.B0), b1 = new(section.B1), b2 = new(section.B2), a1 = new(section.A1), a2 = new(section.A2);
        for (var i = 0; i < row.Length; i++)
        {
            ref var state = ref states[i];
            var x = row[i];
            var y = row[i] = (b0 * x) + state.First;
            state.First = (b1 * x) - (a1 * y) + state.Second;
            state.Second = (b2 * x) - (a2 * y) + new Vector<double>(Floor);
        }
    }

    private static Vector<long> IsGood(Vector<double> x) => Vector.LessThan(Vector.Abs(x), new Vector<double>(Absurd));

    private Span<State> StateOf(int section)
    {
        var vectors = _row.Vectors.Length;
        return MemoryMarshal.Cast<Vector<double>, State>(_state.Vectors).Slice(section * vectors, vectors);
    }

    private bool IsRunning(Span<Vector<double>> row)
    {
        var states = StateOf(0);
        var fine = Vector<long>.AllBitsSet;
        for (var i = 0; i < row.Length; i++)
            fine &= IsGood(row[i]) & Vector.Equals(states[i].First, states[i].First);
        return fine == Vector<long>.AllBitsSet;
    }

    private void Settle(Span<Vector<double>> row)
    {
        for (var i = 0; i < row.Length; i++)
        {
            var x = row[i] = Vector.ConditionalSelect(IsGood(row[i]), row[i], new Vector<double>(double.NaN));
            var isUnstarted = Vector.IsNaN(StateOf(0)[i].First);
            for (var k = 0; k < _sections.Length; k++)
            {
                ref var state = ref StateOf(k)[i];
                var (section, y) = (_sections[k], x * _sections[k].LevelGain);
                state.First = Vector.ConditionalSelect(isUnstarted, y - (section.B0 * x), state.First);
                state.Second = Vector.ConditionalSelect(isUnstarted, (section.B2 * x) - (section.A2 * y), state.Second);
                x = y;
            }
        }
    }

    private struct State
    {
        public Vector<double> First, Second;
    }
}
