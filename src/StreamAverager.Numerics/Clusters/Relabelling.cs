using System.Numerics;
using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>
/// The labels that are arbitrary if there is no effect, and the t at each point under any of them. A labelling is a choice of subjects:
/// those whose sign is flipped, or those of the first group.
/// </summary>
internal abstract class Relabelling(IReadOnlyList<double[]> subjects)
{
    // Points at a time, so that the sums stay in the nearest cache while the subjects stream by.
    protected const int Tile = 512;

    // Of the sum of squares. A variance below it is rounding, and a point that never varies must not divide by zero.
    private const double Rounding = 1e-15, Tiny = 1e-300;

    /// <summary>The subjects' values, padded to whole tiles.</summary>
    protected double[][] Rows { get; } = [.. subjects.Select(Pad)];

    public int Subjects => Rows.Length;

    /// <summary>The length of the t that <see cref="Fill"/> gives, padding included.</summary>
    public int Length => Rows[0].Length;

    public abstract int Freedom { get; }

    /// <summary>How many labellings give different sizes of t.</summary>
    public abstract double Count { get; }

    /// <summary>Chooses one of those by its number. Number 0 is the true one.</summary>
    public abstract Span<int> Choose(int number, Span<int> room);

    /// <summary>Chooses one at random.</summary>
    public abstract Span<int> Draw(ref SplitMix random, Span<int> room);

    public abstract void Fill(ReadOnlySpan<int> chosen, Span<double> t);

    protected static double[] Total(double[][] rows)
    {
        var total = new double[rows[0].Length];
        foreach (var row in rows)
            TensorPrimitives.Add(total, row, total);
        return total;
    }

    protected static double[][] Squared(double[][] rows) => Array.ConvertAll(rows, row => Array.ConvertAll(row, value => value * value));

    protected static void SumTile(double[][] rows, ReadOnlySpan<int> chosen, int start, Span<double> sums)
    {
        sums.Clear();
        foreach (var subject in chosen)
            TensorPrimitives.Add(sums, rows[subject].AsSpan(start, Tile), sums);
    }

    /// <summary>The squared standard error of the mean of n values.</summary>
    protected static Vector<double> SquaredError(Vector<double> sum, Vector<double> squares, double n) =>
        Vector.MaxNative(squares - (sum * sum * (1 / n)), (squares * Rounding) + new Vector<double>(Tiny)) * (1 / (n * (n - 1)));

    private static double[] Pad(double[] values) => [.. values, .. new double[(Tile - (values.Length % Tile)) % Tile]];
}
