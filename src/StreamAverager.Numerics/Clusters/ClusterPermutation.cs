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
    private readonly int[][] _neighbours;

    private ClusterPermutation(Relabelling labels, int[][] neighbours) => (_labels, _neighbours) = (labels, neighbours);

    /// <summary>How many different labellings there are. No p is below one over that.</summary>
    public double Labellings => _labels.Count;

    /// <summary>Tests the differences of two or more subjects against zero.</summary>
    /// <param name="differences">A matrix for each subject.</param>
    /// <param name="neighbours">For each channel, the channels next to it, which list it in turn.</param>
    public static ClusterPermutation Within(IReadOnlyList<double[]> differences, int[][] neighbours) =>
        new(new SignFlips(differences, neighbours.Length), neighbours);

    /// <summary>Tests one group of two or more subjects less another.</summary>
    public static ClusterPermutation Between(IReadOnlyList<double[]> first, IReadOnlyList<double[]> second, int[][] neighbours) =>
        new(new GroupShuffles(first, second, neighbours.Length), neighbours);

    /// <summary>The clusters, largest first. The number of cores changes nothing.</summary>
    /// <param name="permutations">How many labellings to draw, the true one included. If there are no more, all are used.</param>
    /// <param name="seed">Chooses those that are drawn.</param>
    /// <param name="stop">Ends the test early.</param>
    public IReadOnlyList<PointCluster> Run(int permutations, int seed, CancellationToken stop = default)
    {
        var (largest, isExact) = (new double[(int)Math.Min(Labellings, permutations)], Labellings <= permutations);
        List<(double Mass, int[] Points)> found = [];
        NewBatch().Evaluate([Labelling(0)], largest, found);
        if (found.Count == 0)
            return [];

        var batches = (largest.Length - 1 + LabellingBatch.Size - 1) / LabellingBatch.Size;
        Parallel.For(0, batches, new ParallelOptions { CancellationToken = stop }, NewBatch, (number, _, batch) =>
        {
            var first = 1 + (number * LabellingBatch.Size);
            var numbers = Enumerable.Range(first, Math.Min(LabellingBatch.Size, largest.Length - first));
            batch.Evaluate([.. numbers.Select(Labelling)], largest.AsSpan(first));
            return batch;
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

        LabellingBatch NewBatch() => new(_labels, _neighbours);

        int[] Labelling(int number)
        {
            var (random, room) = (new SplitMix(seed, number), new int[_labels.Subjects]);
            return [.. isExact || number == 0 ? _labels.Choose(number, room) : _labels.Draw(ref random, room)];
        }
    }
}
