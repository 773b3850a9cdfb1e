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

    private ClusterPermutation(Relabelling labels) => _labels = labels;

    /// <summary>How many different labellings there are. No p is below one over that.</summary>
    public double Labellings => _labels.Count;

    /// <summary>Tests the differences of two or more subjects against zero.</summary>
    public static ClusterPermutation Within(IReadOnlyList<double[]> differences) => new(new SignFlips(differences));

    /// <summary>Tests one group of two or more subjects less another.</summary>
    public static ClusterPermutation Between(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second) =>
        new(new GroupShuffles(first, second));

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
        Worker()(0, 1);
        if (found.Count == 0)
            return [];

        var batches = (largest.Length - 1 + LabellingBatch.Size - 1) / LabellingBatch.Size;
        Parallel.For(0, batches, new ParallelOptions { CancellationToken = stop }, Worker, (batch, _, work) =>
        {
            var first = 1 + (batch * LabellingBatch.Size);
            work(first, Math.Min(LabellingBatch.Size, largest.Length - first));
            return work;
        }, _ => { });
        var clusters = found.ConvertAll(each => new PointCluster(each.Mass, P(each.Mass), each.Points));
        return [.. clusters.OrderByDescending(cluster => Math.Abs(cluster.Mass))];

        double P(double mass)
        {
            var (least, count) = (Math.Abs(mass) * (1 - Tie), 0);
            foreach (var other in largest)
                count += other >= least ? 1 : 0;
            return (double)count / largest.Length;
        }

        // One for each thread. It fills in the largest mass under some labellings.
        Action<int, int> Worker()
        {
            var (batch, finder) = (new LabellingBatch(_labels, limit), new ClusterFinder(_labels.Points, neighbours));
            return (first, count) =>
            {
                batch.Evaluate([.. Enumerable.Range(first, count).Select(Labelling)]);
                for (var i = 0; i < count; i++)
                    largest[first + i] = finder.Search(batch[i], first == 0 ? found : null);
            };
        }

        int[] Labelling(int number)
        {
            var (random, room) = (new SplitMix(seed, number), new int[_labels.Subjects]);
            return [.. isExact || number == 0 ? _labels.Choose(number, room) : _labels.Draw(ref random, room)];
        }
    }
}
