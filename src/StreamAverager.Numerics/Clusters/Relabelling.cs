using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StreamAverager.Numerics;

/// <summary>
/// The labels that are arbitrary if there is no effect, and the two parts of t at each point under any of them. A labelling is a
/// choice of subjects: those whose sign is flipped, or those of the first group.
/// </summary>
internal abstract class Relabelling(Tiles values)
{
    // Of the sum of squares. A variance below it is rounding, and a point that never varies must not divide by zero.
    private const double Rounding = 1e-15, Tiny = 1e-300;

    public Tiles Values => values;

    public int Subjects => values.Subjects;

    public abstract int Freedom { get; }

    /// <summary>How many labellings give different sizes of t.</summary>
    public abstract double Count { get; }

    /// <summary>Chooses one of those by its number. Number 0 is the true one.</summary>
    public abstract Span<int> Choose(int number, Span<int> room);

    /// <summary>Chooses one at random.</summary>
    public abstract Span<int> Draw(ref SplitMix random, Span<int> room);

    /// <summary>Gives the effect at each point of a tile under a labelling, and its squared standard error.</summary>
    public abstract void Estimate(int tile, ReadOnlySpan<int> chosen, ref Tile effect, ref Tile variance);

    /// <summary>Divides once, for all the means of n values.</summary>
    protected readonly struct Sample(double n)
    {
        private readonly Vector256<double> _perValue = Vector256.Create(1 / n), _perPair = Vector256.Create(1 / (n * (n - 1)));

        public Vector256<double> Mean(Vector256<double> sum) => sum * _perValue;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<double> SquaredError(Vector256<double> sum, Vector256<double> squares) =>
            Vector256.MaxNative(squares - (sum * Mean(sum)), (squares * Rounding) + Vector256.Create(Tiny)) * _perPair;
    }
}
