using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>
/// The labels that are arbitrary if there is no effect, and the t at each point under any of them. A labelling is a choice of subjects:
/// those whose sign is flipped, or those of the first group.
/// </summary>
internal abstract class Relabelling(IReadOnlyList<double[]> subjects)
{
    // Of the sum of squares. A variance below it is rounding, and a point that never varies must not divide by zero.
    private const double Rounding = 1e-15, Tiny = 1e-300;

    /// <summary>The subjects' values, padded with zeros.</summary>
    protected Vector<double>[][] Rows { get; } = [.. subjects.Select(Pad)];

    public int Subjects => Rows.Length;

    /// <summary>The vectors of t that <see cref="Fill"/> gives.</summary>
    public int Length => Rows[0].Length;

    public abstract int Freedom { get; }

    /// <summary>How many labellings give different sizes of t.</summary>
    public abstract double Count { get; }

    /// <summary>Chooses one of those by its number. Number 0 is the true one.</summary>
    public abstract Span<int> Choose(int number, Span<int> room);

    /// <summary>Chooses one at random.</summary>
    public abstract Span<int> Draw(ref SplitMix random, Span<int> room);

    /// <summary>Computes t under a labelling. The scratch is as long as t.</summary>
    public abstract void Fill(ReadOnlySpan<int> chosen, Span<Vector<double>> t, Span<Vector<double>> scratch);

    protected static Vector<double>[] Total(Vector<double>[][] rows)
    {
        var total = new Vector<double>[rows[0].Length];
        Sum(rows, [.. Enumerable.Range(0, rows.Length)], total);
        return total;
    }

    protected static Vector<double>[][] Squared(Vector<double>[][] rows) =>
        Array.ConvertAll(rows, row => Array.ConvertAll(row, values => values * values));

    /// <summary>Most of a test's time goes here, so it adds four rows for each load and store of the sums.</summary>
    protected static void Sum(Vector<double>[][] rows, ReadOnlySpan<int> chosen, Span<Vector<double>> sums)
    {
        sums.Clear();
        for (; chosen.Length >= 4; chosen = chosen[4..])
        {
            var (a, b, c, d) = (rows[chosen[0]], rows[chosen[1]], rows[chosen[2]], rows[chosen[3]]);
            for (var i = 0; i < sums.Length; i++)
                sums[i] += a[i] + b[i] + (c[i] + d[i]);
        }

        foreach (var subject in chosen)
        {
            var row = rows[subject];
            for (var i = 0; i < sums.Length; i++)
                sums[i] += row[i];
        }
    }

    /// <summary>The squared standard error of the mean of n values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector<double> SquaredError(Vector<double> sum, Vector<double> squares, double n) =>
        Vector.MaxNative(squares - (sum * sum * (1 / n)), (squares * Rounding) + new Vector<double>(Tiny)) * (1 / (n * (n - 1)));

    private static Vector<double>[] Pad(double[] values)
    {
        var vectors = new Vector<double>[(values.Length + Vector<double>.Count - 1) / Vector<double>.Count];
        values.CopyTo(MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan()));
        return vectors;
    }
}
