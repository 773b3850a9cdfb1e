using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>A cluster permutation test of a study over time, or channels and time, within subjects or between two groups.</summary>
/// <param name="Clusters">Largest first.</param>
/// <param name="Method">What was tested and how, and what that can show.</param>
/// <param name="Warnings">What the test itself has to say, beside <see cref="Study.Warnings"/>.</param>
public sealed record ClusterTest(IReadOnlyList<Cluster> Clusters, string Method, IReadOnlyList<string> Warnings)
{
    /// <exception cref="InputException">A set lacks a condition, a channel, the window or a group, or there are too few sets.</exception>
    public static ClusterTest Of(Study study, ClusterOptions options, CancellationToken stop = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Permutations, 2);
        List<string> warnings = [];
        var design = new TestDesign(study, options, warnings.Add);
        var scalp = design.Sets.SelectMany(set => set.Channels).Distinct().Where(SetParts.IsScalp).ToHashSet();
        var sets = SetAlignment.Align(
            [.. WavesOf(design.Sets, options.Of).Select(set => set.Only(ChannelsOf(set, options, scalp)))],
            otherwise: " Or choose --channels that all have.");
        var (channels, axis, rows) = (sets[0].Channels, sets[0].Axis, sets[0].RowsBetween(options.Start, options.End));
        if (options.Channels.Count == 0 && Spelling.List(design.Sets[0].Channels.Except(channels)) is not "" and var others)
            warnings.Add($"Not tested, as not of the scalp: {others}. Name them with --channels to test them.");

        var neighbours = NeighboursIn(design.Sets[0], channels, study.Options.Positions, warnings.Add);
        var test = design.Test(sets.ConvertAll(set => ValuesOf(set, rows)), neighbours, warnings.Add);
        var used = Math.Min(test.Labellings, options.Permutations);
        if (1 / used >= 0.05)
        {
            var cause = used < test.Labellings ? Invariant($"{used} permutations are") : Invariant($"{sets.Count} subjects are");
            warnings.Add(Invariant($"{cause} too few for any p below 0.05: the least possible is {1 / used:0.####}."));
        }

        var found = test.Run(options.Permutations, options.Seed, stop);
        var how = used < test.Labellings
            ? Invariant($"{used:N0} permutations from the seed {options.Seed}")
            : Invariant($"all {used:N0} permutations");
        return new(
            [.. found.Select(cluster => new Cluster(cluster.Mass, cluster.P, [.. StretchesOf(cluster)]))],
            $"Tested {options.Of} {design}, with {how}. A small p says that there is an effect somewhere in what was tested. "
                + "A cluster's edges are not the effect's onset and end, nor are its channels the effect's place.",
            warnings);

        IEnumerable<ClusterStretch> StretchesOf(PointCluster cluster) =>
            from column in cluster.Points.GroupBy(point => point % channels.Count, point => (point / channels.Count) + rows.Start.Value)
            orderby column.Key
            from run in column.Order().Index().GroupBy(row => row.Item - row.Index, row => axis.Points[row.Item])
            select new ClusterStretch(channels[column.Key], run.First(), run.Last());
    }

    /// <summary>Tests a made-up study. Done while a real one is being found, that has the code compiled before it is needed.</summary>
    public static ClusterTest Rehearse()
    {
        var axis = Axis.OfTime([0, 1], rate: 1);
        var study = Study.Of([Set("a", 10), Set("b", 11), Set("c", 12)], new(), []);
        _ = study.Warnings;
        return Of(study, new("wave * 2"));

        ErpSet Set(string name, double value) => new(["Cz"], axis, [new("wave", 1, [value, value])]) { Source = name };
    }

    // Each set with nothing but the wave to test.
    private static IEnumerable<ErpSet> WavesOf(IReadOnlyList<ErpSet> sets, string formula)
    {
        if (sets[0].Axis.Kind is not (AxisKind.Time or AxisKind.Frequency))
            throw new InputException($"{sets[0].Source} holds {sets[0].Axis}. A cluster test takes averages in time, or spectra.");

        var weights = new Wave(formula, formula, "--of").Weights(sets);
        foreach (var term in weights.Keys)
        {
            sets.Require(term, "--of", " In a formula, a name with spaces or signs goes in quotes.");
            if (sets.Lacking(term) is not "" and var lacking)
                throw new InputException($"'{term}' has no average in {lacking}. A test needs it in every set, so name only the others.");
        }

        return sets.Select(set => set with
        {
            Conditions = [Wave.Sum(formula, [.. weights.Select(term => (Bare(set.AverageOf(term.Key)!), term.Value))])],
        });

        static ErpCondition Bare(ErpCondition average) => new(average.Name, average.Count, average.Mean);
    }

    private static IEnumerable<string> ChannelsOf(ErpSet set, ClusterOptions options, HashSet<string> scalp) => options.Channels.Count > 0
        ? options.Channels
        : set.Channels.Any(scalp.Contains) ? set.Channels.Where(scalp.Contains) : set.Channels;

    private static double[] ValuesOf(ErpSet set, Range rows)
    {
        var width = set.Channels.Count;
        var values = set.Conditions[0].Mean[(rows.Start.Value * width)..(rows.End.Value * width)];
        return Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and var bad
            ? throw new InputException(
                $"{set.Source} has missing values at {set.Channels[bad % width]}. Test other --channels, or leave it out.")
            : values;
    }

    private static int[][] NeighboursIn(ErpSet set, IReadOnlyList<string> channels, LocsFile? positions, Action<string> warn)
    {
        var montage = Montage.Of(set, positions);
        var places = Array.ConvertAll(set.ColumnsOf(channels), column => montage.Positions[column]);
        if (channels.Count > 1 && Spelling.List(channels.Where((_, i) => places[i] is null)) is not "" and var unplaced)
            warn($"There is no position for {unplaced} from {montage.Source}, so clusters there run over time alone. Give --locs.");
        return ScalpLayout.Neighbours(places);
    }
}
