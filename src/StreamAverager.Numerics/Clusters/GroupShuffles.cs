using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>
/// Welch's t under shuffles of who is in which group. With the pooled t, a small noisy group beside a large quiet one would be found
/// to differ far too often.
/// </summary>
internal sealed class GroupShuffles(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second, int channels)
    : Relabelling(new(LessTheFirst([.. first, .. second]), channels))
{
    private readonly int _first = first.Count;
    private readonly Sample _chosen = new(first.Count), _others = new(second.Count);

    public override int Freedom => Subjects - 2;

    public override double Count => Ways(Movable, _first);

    // Swapping groups of one size only mirrors t, so there the last subject stays in the second.
    private int Movable => 2 * _first == Subjects ? Subjects - 1 : Subjects;

    // The combinatorial number system: each subject taken accounts for the choices that lie wholly below it.
    public override Span<int> Choose(int number, Span<int> room)
    {
        double left = number;
        for (var (subject, wanted) = (Movable - 1, _first); wanted > 0; subject--)
        {
            if (Ways(subject, wanted) is var below && below <= left)
                (room[--wanted], left) = (subject, left - below);
        }

        return room[.._first];
    }

    public override Span<int> Draw(ref SplitMix random, Span<int> room)
    {
        for (var (subject, taken) = (0, 0); taken < _first; subject++)
        {
            if (random.Below(Subjects - subject) < _first - taken)
                room[taken++] = subject;
        }

        return room[.._first];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Estimate(int tile, ReadOnlySpan<int> chosen, ref Tile effect, ref Tile variance)
    {
        var totals = Values.Totals(tile);
        ref readonly Tile total = ref totals[0], allSquares = ref totals[1];
        Values.Sum(tile, chosen, ref effect, ref variance);
        for (var i = 0; i < Tile.Vectors; i++)
        {
            var (sum, squares, rest) = (effect[i], variance[i], total[i] - effect[i]);
            effect[i] = _chosen.Mean(sum) - _others.Mean(rest);
            variance[i] = _chosen.SquaredError(sum, squares) + _others.SquaredError(rest, allSquares[i] - squares);
        }
    }

    // A level that all share would cost the variances their digits.
    private static double[][] LessTheFirst(double[][] subjects) =>
        Array.ConvertAll(subjects, own => own.Zip(subjects[0], (value, level) => value - level).ToArray());

    private static double Ways(int among, int taken)
    {
        double ways = 1;
        for (var i = 1; i <= taken; i++)
            ways = ways * Math.Max(among - taken + i, 0) / i;
        return ways;
    }
}
