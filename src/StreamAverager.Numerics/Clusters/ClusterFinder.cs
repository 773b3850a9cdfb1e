using System.Runtime.CompilerServices;

namespace StreamAverager.Numerics;

/// <summary>Joins the neighbouring points of a time-major matrix of t that lie beyond the limit on one side. Not thread-safe.</summary>
/// <param name="points">The values in the matrix.</param>
/// <param name="neighbours">For each channel, the channels next to it.</param>
internal sealed class ClusterFinder(int points, int[][] neighbours)
{
    // The sizes of the positive t and then those of the negative, each between empty rows. So a flood tests neither signs nor edges.
    private readonly double[] _sizes = new double[(2 * points) + (3 * neighbours.Length)];
    private readonly int[] _members = new int[points + 1];

    // For each channel, how far off in the matrix the samples before and after are, and its neighbours.
    private readonly int[][] _steps =
        [.. neighbours.Select((others, own) => (int[])[-neighbours.Length, neighbours.Length, .. others.Select(other => other - own)])];

    /// <summary>The largest absolute mass.</summary>
    /// <param name="beyond">The points whose t is beyond the limit.</param>
    /// <param name="found">Takes every cluster, if they are wanted.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Search(ReadOnlySpan<(int Point, double T)> beyond, List<(double Mass, int[] Points)>? found)
    {
        foreach (var (point, t) in beyond)
            _sizes[OriginOf(t) + point] = Math.Abs(t);

        var largest = 0.0;
        foreach (var (point, t) in beyond)
        {
            if (_sizes[OriginOf(t) + point] == 0)
                continue;
            var (mass, count) = Flood(OriginOf(t) + point);
            largest = Math.Max(largest, mass);
            found?.Add((Math.CopySign(mass, t), PointsOf(count, OriginOf(t))));
        }

        return largest;
    }

    private int OriginOf(double t) => _steps.Length + (t < 0 ? points + _steps.Length : 0);

    private int[] PointsOf(int count, int origin) => Array.ConvertAll(_members[..count], member => member - origin);

    /// <summary>Gathers the members of a cluster, and clears them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mass, int Count) Flood(int seed)
    {
        var (sizes, members, steps) = (_sizes, _members, _steps);
        var (mass, count) = (sizes[seed], 1);
        (sizes[seed], members[0]) = (0, seed);
        for (var next = 0; next < count; next++)
        {
            // Every neighbour is taken and only a member is counted, since a branch here would be mispredicted all the time.
            var member = members[next];
            foreach (var step in steps[(uint)member % (uint)steps.Length])
            {
                var size = sizes[member + step];
                (mass, sizes[member + step], members[count]) = (mass + size, 0, member + step);
                count += size > 0 ? 1 : 0;
            }
        }

        return (mass, count);
    }
}
