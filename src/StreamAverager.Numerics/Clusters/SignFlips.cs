using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>
/// The one-sample t under flips of the subjects' signs. Flipping all only mirrors it, so the last subject is never flipped.
/// </summary>
internal sealed class SignFlips : Relabelling
{
    private readonly Vector<double>[] _total, _squares;

    public SignFlips(IReadOnlyList<double[]> subjects) : base(subjects) => (_total, _squares) = (Total(Rows), Total(Squared(Rows)));

    public override int Freedom => Subjects - 1;

    public override double Count => Math.Pow(2, Subjects - 1);

    public override Span<int> Choose(int number, Span<int> room)
    {
        var count = 0;
        for (; number != 0; number &= number - 1)
            room[count++] = int.TrailingZeroCount(number);
        return room[..count];
    }

    public override Span<int> Draw(ref SplitMix random, Span<int> room)
    {
        var (flipped, kept) = (0, Subjects);
        for (var subject = 0; subject < Subjects; subject++)
            room[random.Below(2) == 0 ? flipped++ : --kept] = subject;

        // Either side gives the same sizes of t, and the smaller is less to add up.
        return flipped <= Subjects / 2 ? room[..flipped] : room[flipped..];
    }

    public override void Fill(ReadOnlySpan<int> chosen, Span<Vector<double>> t, Span<Vector<double>> scratch)
    {
        double n = Subjects;
        Sum(Rows, chosen, t);
        for (var i = 0; i < t.Length; i++)
        {
            var sum = _total[i] - (t[i] * 2);
            t[i] = sum * (1 / n) / Vector.SquareRoot(SquaredError(sum, _squares[i], n));
        }
    }
}
