using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>
/// The one-sample t under flips of the subjects' signs. Flipping all only mirrors it, so the last subject is never flipped.
/// </summary>
internal sealed class SignFlips(IReadOnlyList<double[]> subjects, int channels) : Relabelling(new(subjects, channels))
{
    private readonly Sample _all = new(subjects.Count);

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Estimate(int tile, ReadOnlySpan<int> chosen, ref Tile effect, ref Tile variance)
    {
        var totals = Values.Totals(tile);
        var all = _all;
        ref readonly Tile total = ref totals[0], squares = ref totals[1];
        Values.Sum(tile, chosen, ref effect);
        for (var i = 0; i < Tile.Vectors; i++)
        {
            var sum = total[i] - (effect[i] * 2);
            (effect[i], variance[i]) = (all.Mean(sum), all.SquaredError(sum, squares[i]));
        }
    }
}
