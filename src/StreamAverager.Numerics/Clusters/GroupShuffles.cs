using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>
/// Welch's t under shuffles of who is in which group. With the pooled t, a small noisy group beside a large quiet one would be found
/// to differ far too often.
/// </summary>
internal sealed class GroupShuffles : Relabelling
{
    private readonly Vector<double>[][] _squaredRows;
    private readonly Vector<double>[] _total, _squares;
    private readonly int _first;

    public GroupShuffles(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second) : base([.. first, .. second])
    {
        // A level that all share would cost the variances their digits.
        Vector<double>[] level = [.. Rows[0]];
        for (var subject = 0; subject < Subjects; subject++)
            Rows[subject] = [.. Rows[subject].Zip(level, Vector.Subtract)];
        (_first, _squaredRows) = (first.Count, Squared(Rows));
        (_total, _squares) = (Total(Rows), Total(_squaredRows));
    }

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

    public override void Fill(ReadOnlySpan<int> chosen, Span<Vector<double>> t, Span<Vector<double>> scratch)
    {
        double n = _first, m = Subjects - _first;
        Sum(Rows, chosen, t);
        Sum(_squaredRows, chosen, scratch);
        for (var i = 0; i < t.Length; i++)
        {
            var (sum, squares, rest) = (t[i], scratch[i], _total[i] - t[i]);
            var variance = SquaredError(sum, squares, n) + SquaredError(rest, _squares[i] - squares, m);
            t[i] = ((sum * (1 / n)) - (rest * (1 / m))) / Vector.SquareRoot(variance);
        }
    }

    private static double Ways(int among, int taken)
    {
        double ways = 1;
        for (var i = 1; i <= taken; i++)
            ways = ways * Math.Max(among - taken + i, 0) / i;
        return ways;
    }
}
