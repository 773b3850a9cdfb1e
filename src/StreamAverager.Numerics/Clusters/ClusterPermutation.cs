using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>Neighbouring points whose t lies beyond the two-sided 5% limit on one side.</summary>
/// <param name="Mass">The sum of their t.</param>
/// <param name="P">The share of labellings whose largest absolute mass is at least as large.</param>
/// <param name="Points">Indices into the time-major matrix.</param>
public sealed record PointCluster(double Mass, double P, IReadOnlyList<int> Points);

/// <summary>
/// The cluster permutation test of Maris and Oostenveld (2007), on a time-major matrix of finite values for each subject.
/// </summary>
public sealed class ClusterPermutation
{
    // Masses that differ by less are ties that rounding has parted.
    private const double Tie = 1e-10;

    private readonly Relabelling _labels;
    private readonly int _points;

    private ClusterPermutation(Relabelling labels, int points) => (_labels, _points) = (labels, points);

    /// <summary>How many different labellings there are. No p is below one over that.</summary>
    public double Labellings => _labels.Count;

    /// <summary>Tests the differences of two or more subjects against zero.</summary>
    public static ClusterPermutation Within(IReadOnlyList<double[]> differences) => new(new SignFlips(differences), differences[0].Length);

    /// <summary>Tests one group of two or more subjects less another.</summary>
    public static ClusterPermutation Between(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second) =>
        new(new GroupShuffles(first, second), first[0].Length);

    /// <summary>The clusters, largest first. The number of cores changes nothing.</summary>
    /// <param name="neighbours">For each channel, the channels next to it.</param>
    /// <param name="permutations">How many labellings to draw, the true one included. If there are no more, all are used.</param>
    /// <param name="seed">Chooses those that are drawn.</param>
    /// <param name="stop">Ends the test early.</param>
    public IReadOnlyList<PointCluster> Run(int[][] neighbours, int permutations, int seed, CancellationToken stop = default)
    {
        var (limit, isExact) = (Student.CriticalValue(0.95, _labels.Freedom), Labellings <= permutations);
        var largest = new double[(int)Math.Min(Labellings, permutations)];
        List<(double Mass, int[] Points)> found = [];
        largest[0] = Worker()(0);
        if (found.Count == 0)
            return [];

        var cores = Environment.ProcessorCount;
        Parallel.For(0, cores, new ParallelOptions { CancellationToken = stop }, core =>
        {
            var largestUnder = Worker();
            for (var number = 1 + core; number < largest.Length && !stop.IsCancellationRequested; number += cores)
                largest[number] = largestUnder(number);
        });
        stop.ThrowIfCancellationRequested();
        return [.. found.OrderByDescending(each => Math.Abs(each.Mass)).Select(each =>
            new PointCluster(each.Mass, P(each.Mass), each.Points))];

        double P(double mass) => (double)largest.Count(other => other >= Math.Abs(mass) * (1 - Tie)) / largest.Length;

        Func<int, double> Worker()
        {
            var (finder, room) = (new ClusterFinder(_points, neighbours, limit), new int[_labels.Subjects]);
            var (t, scratch) = (new Vector<double>[_labels.Length], new Vector<double>[_labels.Length]);
            return number =>
            {
                var random = new SplitMix(seed, number);
                _labels.Fill(isExact || number == 0 ? _labels.Choose(number, room) : _labels.Draw(ref random, room), t, scratch);
                return finder.Search(t, number == 0 ? found : null);
            };
        }
    }
}
