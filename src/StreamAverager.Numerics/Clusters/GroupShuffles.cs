using System.Numerics;
using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>
/// Welch's t under shuffles of who is in which group. With the pooled t, a small noisy group beside a large quiet one would be found
/// to differ far too often.
/// </summary>
internal sealed class GroupShuffles : Relabelling
{
    private readonly double[][] _squaredRows;
    private readonly double[] _total, _squares;
    private readonly int _first;

    public GroupShuffles(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second) : base([.. first, .. second])
    {
        // A level that all share would cost the variances their digits.
        double[] level = [.. Rows[0]];
        foreach (var row in Rows)
            TensorPrimitives.Subtract(row, level, row);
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

    public override void Fill(ReadOnlySpan<int> chosen, Span<double> t)
    {
        double n = _first, m = Subjects - _first;
        Span<double> sums = stackalloc double[Tile], squares = stackalloc double[Tile];
        for (var start = 0; start < Length; start += Tile)
        {
            SumTile(Rows, chosen, start, sums);
            SumTile(_squaredRows, chosen, start, squares);
            for (var i = 0; i < Tile; i += Vector<double>.Count)
            {
                Vector<double> sum = new(sums[i..]), square = new(squares[i..]), rest = new Vector<double>(_total, start + i) - sum;
                var variance = SquaredError(sum, square, n) + SquaredError(rest, new Vector<double>(_squares, start + i) - square, m);
                (((sum * (1 / n)) - (rest * (1 / m))) / Vector.SquareRoot(variance)).CopyTo(t[(start + i)..]);
            }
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
