using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Combines sets that have been aligned, a condition at a time.</summary>
internal sealed class GrandAverager(IReadOnlyList<ErpSet> sets, GrandAverageOptions options, Action<string> warn)
{
    private readonly QualityPool _quality = new(sets, options, warn);

    private int Length => sets[0].Channels.Count * sets[0].Axis.Count;

    private Range Smes => ScoreFeatures.SmesIn(sets[0].Axis, sets[0].Channels.Count);

    public ErpSet Combine()
    {
        foreach (var set in sets.Where(set => set.RejectedPercent > options.WarnRejected))
            warn(Invariant($"{set.Source} has {set.RejectedPercent:0.##}% of its epochs rejected, more than {options.WarnRejected}%."));

        var byName = sets.SelectMany(set => set.Conditions, (set, condition) => (set.Source, Average: condition))
            .GroupBy(member => member.Average.Name);
        return new ErpSet(sets[0].Channels, sets[0].Axis, [.. byName.Select(members => Combine(members.Key, [.. members]))])
        {
            Unit = sets[0].Unit,
            Averaging = Averaging.Grand(options.Weighted, options.Confidence),
            Members = [.. sets.Select(set => set.Source)],
            Locations = sets[0].Locations,
            Reference = sets[0].Reference,
        };
    }

    private ErpCondition Combine(string name, List<(string Source, ErpCondition Average)> members)
    {
        var countsNull = !options.SkipsNull && members.Exists(member => !member.Average.IsNull);
        WarnOfGaps(name, members, countsNull);

        var mean = new GrandMean(Length, options.Weighted) { Smes = Smes };
        foreach (var (_, average) in members.Where(member => countsNull || !member.Average.IsNull))
            mean.Add(average.IsNull ? new double[Length] : average.Mean, average.Count);
        var counted = new ErpCondition(name, mean.Epochs, [])
        {
            Sets = mean.Sets,
            Terms = members[0].Average.Terms,
            Accepted = members.Sum(member => member.Average.Accepted),
            Rejected = ErpCondition.Total(members.Select(member => member.Average.Rejected)),
            Dropped = ErpCondition.Total(members.Select(member => member.Average.Dropped)),
        };
        if (mean.Sets == 0)
            return counted;

        var band = mean.Band(options.Confidence);
        var quality = _quality.Combine(
            [.. members.Where(member => !member.Average.IsNull && (member.Average.Count > 0 || !options.Weighted))]);
        return counted with
        {
            Mean = [.. mean.Mean],
            Error = [.. band.Error],
            Low = [.. band.Low],
            Up = [.. band.Up],
            Quality = [.. quality, .. BaselineNoise.Of(mean.Mean, sets[0].Axis)],
        };
    }

    private void WarnOfGaps(string name, List<(string Source, ErpCondition Average)> members, bool countsNull)
    {
        Warn(
            sets.Select(set => set.Source).Except(members.Select(member => member.Source)),
            "is missing from",
            "It is averaged over the other sets.");
        Warn(
            Where(average => average.IsNull),
            "is a null bin, without epochs, in",
            countsNull
                ? "It counts as zeros there, which shrinks the grand average. --exclude-null leaves it out."
                : "It is left out there.");
        Warn(
            Where(average => options.Weighted && average is { IsNull: false, Count: 0 }),
            "has no count of epochs in",
            "It has no weight there.");
        Warn(Where(average => !Values(average).All(double.IsFinite)), "has missing values in", "The grand average lacks those points too.");
        Warn(Where(average => !average.IsNull && average.Mean[Smes].Any(double.IsNaN)), "has no sme in",
            "It is pooled over the other sets.");

        double[] Values(ErpCondition average) => Smes.Start.Value > 0 && !average.IsNull ? average.Mean[..Smes.Start] : average.Mean;

        IEnumerable<string> Where(Func<ErpCondition, bool> test) =>
            members.Where(member => test(member.Average)).Select(member => member.Source);

        void Warn(IEnumerable<string> sources, string what, string outcome)
        {
            if (Spelling.List(sources) is { Length: > 0 } list)
                warn($"'{name}' {what} {list}. {outcome}");
        }
    }
}
