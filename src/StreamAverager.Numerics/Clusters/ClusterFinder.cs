using System.Numerics;
using System.Runtime.InteropServices;

namespace StreamAverager.Numerics;

/// <summary>Joins the neighbouring points of a time-major matrix of t that lie beyond a limit on one side. Not thread-safe.</summary>
/// <param name="points">The values in the matrix.</param>
/// <param name="neighbours">For each channel, the channels next to it.</param>
/// <param name="limit">The size that a t must pass.</param>
internal sealed class ClusterFinder(int points, int[][] neighbours, double limit)
{
    private readonly int[] _members = new int[points];

    // For each channel, how far off in the matrix the samples before and after are, and its neighbours.
    private readonly int[][] _steps =
        [.. neighbours.Select((others, own) => (int[])[-neighbours.Length, neighbours.Length, .. others.Select(other => other - own)])];

    /// <summary>The largest absolute mass. The points of clusters are cleared on the way.</summary>
    /// <param name="t">The matrix, padded with zeros to whole vectors.</param>
    /// <param name="found">Takes every cluster, if they are wanted.</param>
    public double Search(Span<Vector<double>> t, List<(double Mass, int[] Points)>? found = null)
    {
        var (largest, limits) = (0.0, new Vector<double>(limit));
        for (var i = 0; i < t.Length; i++)
        {
            while (Vector.IndexOfWhereAllBitsSet(Vector.GreaterThan(Vector.Abs(t[i]), limits)) is >= 0 and var lane)
            {
                var (mass, size) = Flood(MemoryMarshal.Cast<Vector<double>, double>(t)[..points], (i * Vector<double>.Count) + lane);
                largest = Math.Max(largest, Math.Abs(mass));
                found?.Add((mass, _members[..size]));
            }
        }

        return largest;
    }

    private (double Mass, int Size) Flood(Span<double> t, int seed)
    {
        var (sign, mass, size, members) = (Math.CopySign(1, t[seed]), t[seed], 1, _members);
        (t[seed], members[0]) = (0, seed);
        for (var next = 0; next < size; next++)
        {
            foreach (var step in _steps[members[next] % _steps.Length])
            {
                if (members[next] + step is var point && (uint)point < (uint)t.Length && sign * t[point] > limit)
                    (mass, t[point], members[size++]) = (mass + t[point], 0, point);
            }
        }

        return (mass, size);
    }
}
