using System.Numerics;
using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>
/// The eigenvalues of a symmetric matrix, and as many leading eigenvectors as are asked for: Householder reflections, then QR sweeps with
/// Wilkinson's shift (Golub and Van Loan, Matrix Computations, 8.3).
/// </summary>
/// <remarks>
/// MathNet's solver is scalar and builds every eigenvector as it goes. This one notes its reflections and rotations, and plays them
/// back on the wanted vectors alone, one in each SIMD lane. That is several times faster at a few thousand rows.
/// </remarks>
internal sealed class SymmetricEigen
{
    private const double Rounding = 1.0 / (1L << 52);

    private readonly double[][] _reflections;
    private readonly double[] _diagonal, _beside;
    private readonly Stack<(int First, (double Cos, double Sin)[] Rotations)> _sweeps = [];
    private readonly int[] _order;

    /// <param name="lower">The lower triangle by rows. It is overwritten and kept.</param>
    public SymmetricEigen(double[][] lower)
    {
        (_reflections, _diagonal, _beside) = (lower, new double[lower.Length], new double[lower.Length]);
        Tridiagonalise();
        Diagonalise();
        _order = [.. Enumerable.Range(0, Size).OrderByDescending(i => _diagonal[i])];
        Values = [.. _order.Select(i => _diagonal[i])];
    }

    /// <summary>Largest first.</summary>
    public IReadOnlyList<double> Values { get; }

    private int Size => _diagonal.Length;

    /// <summary>The unit eigenvectors of the <paramref name="count"/> largest values.</summary>
    public double[][] Vectors(int count)
    {
        var vectors = Waves.Blank(count, Size);
        var lanes = new Vector<double>[Size];
        for (var first = 0; first < count; first += Vector<double>.Count)
        {
            var used = Math.Min(Vector<double>.Count, count - first);
            Array.Clear(lanes);
            for (var lane = 0; lane < used; lane++)
                lanes[_order[first + lane]] = Vector<double>.Zero.WithElement(lane, 1);

            foreach (var (start, rotations) in _sweeps)
                UndoSweep(rotations, lanes.AsSpan(start, rotations.Length + 1));
            for (var row = 1; row < Size; row++)
                Reflect(_reflections[row].AsSpan(0, row), lanes);

            for (var lane = 0; lane < used; lane++)
            {
                for (var i = 0; i < Size; i++)
                    vectors[first + lane][i] = lanes[i][lane];
            }
        }

        return vectors;
    }

    private static void UndoSweep(ReadOnlySpan<(double Cos, double Sin)> rotations, Span<Vector<double>> lanes)
    {
        var carried = lanes[^1];
        for (var k = rotations.Length - 1; k >= 0; k--)
        {
            var (cos, sin) = rotations[k];
            lanes[k + 1] = (sin * lanes[k]) + (cos * carried);
            carried = (cos * lanes[k]) - (sin * carried);
        }

        lanes[0] = carried;
    }

    private static void Reflect(ReadOnlySpan<double> u, Span<Vector<double>> lanes)
    {
        var along = Vector<double>.Zero;
        for (var i = 0; i < u.Length; i++)
            along += u[i] * lanes[i];
        for (var i = 0; i < u.Length; i++)
            lanes[i] -= u[i] * along;
    }

    // From the last row up, I - uu' clears all of a row but the value beside the diagonal, and u takes the row's place.
    private void Tridiagonalise()
    {
        var work = new double[Size];
        for (var row = Size - 1; row >= 0; row--)
        {
            _diagonal[row] = _reflections[row][row];
            var u = _reflections[row].AsSpan(0, row);
            var norm = TensorPrimitives.Norm<double>(u);
            if (norm == 0)
                continue;

            _beside[row - 1] = -Math.CopySign(norm, u[^1]);
            u[^1] -= _beside[row - 1];
            TensorPrimitives.Divide(u, Math.Sqrt(norm) * Math.Sqrt(Math.Abs(u[^1])), u);
            ReflectBothSides(u, work.AsSpan(0, row));
        }
    }

    // A becomes A - uq' - qu', where p = Au and q = p - (u'p / 2) u.
    private void ReflectBothSides(ReadOnlySpan<double> u, Span<double> q)
    {
        for (var i = 0; i < u.Length; i++)
        {
            q[i] = TensorPrimitives.Dot(_reflections[i], u[..(i + 1)]);
            TensorPrimitives.MultiplyAddEstimate(_reflections[i].AsSpan(0, i), u[i], q[..i], q[..i]);
        }

        TensorPrimitives.MultiplyAddEstimate(u, -TensorPrimitives.Dot(u, q) / 2, q, q);
        for (var i = 0; i < u.Length; i++)
        {
            TensorPrimitives.MultiplyAddEstimate(q[..(i + 1)], -u[i], _reflections[i], _reflections[i]);
            TensorPrimitives.MultiplyAddEstimate(u[..(i + 1)], -q[i], _reflections[i], _reflections[i]);
        }
    }

    private void Diagonalise()
    {
        var negligible = Rounding * (_diagonal.Max(Math.Abs) + _beside.Max(Math.Abs));
        for (var last = Size - 1; last > 0;)
        {
            var first = last;
            while (first > 0 && Math.Abs(_beside[first - 1]) > negligible)
                first--;

            if (first == last)
                last--;
            else if (_sweeps.Count < 30 * Size)
                _sweeps.Push((first, Sweep(_diagonal.AsSpan(first..(last + 1)), _beside.AsSpan(first..last))));
            else
                throw new ArithmeticException("The eigenvalues did not converge.");
        }
    }

    // One implicit QR step: the first rotation makes a bulge, and the others chase it off the end.
    private static (double Cos, double Sin)[] Sweep(Span<double> diagonal, Span<double> beside)
    {
        var half = (diagonal[^2] - diagonal[^1]) / 2;
        var shift = diagonal[^1] - (beside[^1] * beside[^1] / (half + Math.CopySign(double.Hypot(half, beside[^1]), half)));
        var (kept, bulge) = (diagonal[0] - shift, beside[0]);
        var rotations = new (double, double)[beside.Length];
        for (var k = 0; k < beside.Length; k++)
        {
            var radius = double.Hypot(kept, bulge);
            var (cos, sin) = rotations[k] = radius > 0 ? (kept / radius, bulge / radius) : (1, 0);
            if (k > 0)
                beside[k - 1] = radius;

            var turn = (sin * (diagonal[k + 1] - diagonal[k])) + (2 * cos * beside[k]);
            diagonal[k] += sin * turn;
            diagonal[k + 1] -= sin * turn;
            kept = beside[k] = (cos * turn) - beside[k];
            if (k + 1 < beside.Length)
                (bulge, beside[k + 1]) = (sin * beside[k + 1], cos * beside[k + 1]);
        }

        return rotations;
    }
}
