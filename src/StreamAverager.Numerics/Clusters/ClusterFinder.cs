using System.Numerics;
using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>Joins the neighbouring points of a time-major matrix of t that lie beyond a limit on one side. Not thread-safe.</summary>
/// <param name="points">The values in the matrix.</param>
/// <param name="neighbours">For each channel, the channels next to it.</param>
/// <param name="limit">The size that a t must pass.</param>
internal sealed class ClusterFinder(int points, int[][] neighbours, double limit)
{
    private readonly int[] _members = new int[points];

    /// <summary>The largest absolute mass. The points of clusters are cleared on the way.</summary>
    /// <param name="t">The matrix, padded with zeros to whole vectors.</param>
    /// <param name="found">Takes every cluster, if they are wanted.</param>
    public double Search(Span<double> t, List<(double Mass, int[] Points)>? found = null)
    {
        double largest = 0;
        for (var start = 0; start < points; start += Vector<double>.Count)
        {
            while (Vector.IndexOfWhereAllBitsSet(Vector.GreaterThan(Vector.Abs(new Vector<double>(t[start..])), new(limit)))
                is >= 0 and var offset)
            {
                var (mass, size) = Flood(t[..points], start + offset);
                largest = Math.Max(largest, Math.Abs(mass));
                found?.Add((mass, _members[..size]));
            }
        }

        return largest;
    }

    private (double Mass, int Size) Flood(Span<double> t, int seed)
    {
        var (sign, mass, size, width) = (Math.CopySign(1, t[seed]), 0.0, 0, neighbours.Length);
        Take(t, seed);
        for (var next = 0; next < size; next++)
        {
            var (point, channel) = (_members[next], _members[next] % width);
            Take(t, point - width);
            Take(t, point + width);
            foreach (var other in neighbours[channel])
                Take(t, point - channel + other);
        }

        return (mass, size);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Take(Span<double> t, int point)
        {
            if ((uint)point < (uint)t.Length && sign * t[point] > limit)
                (mass, t[point], _members[size++]) = (mass + t[point], 0, point);
        }
    }
}
