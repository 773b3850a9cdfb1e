using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>
/// The waves opposite a stimulus and on its side, as for the N2pc or the LRP. Both electrodes of a pair, such as PO7 and PO8, hold the
/// pair's wave. Any other channel holds the mean of the two conditions in both, so that their difference is zero there.
/// </summary>
internal sealed class LateralWaves(string left, string right, LocsFile? positions)
{
    private const string Contra = "contra", Ipsi = "ipsi";

    /// <exception cref="InputException">A condition is unknown, or a set has no mirrored electrodes.</exception>
    public List<ErpSet> AddTo(IReadOnlyList<ErpSet> sets, Action<string> warn)
    {
        if (left.Equals(right, StringComparison.Ordinal))
            throw new InputException($"--lateral needs two different conditions, and has '{left}' twice.");
        if (sets.FirstOrDefault(set => (set.Find(Contra) ?? set.Find(Ipsi)) is not null) is { } taken)
            throw new InputException($"--lateral: {taken.Source} has a condition {Contra} or {Ipsi} already.");
        foreach (var side in new[] { left, right })
        {
            sets.Require(side, "--lateral");
            if (sets.Lacking(side) is not "" and var lacking)
                warn($"'{side}' has no average in {lacking}, so {Contra} and {Ipsi} cannot be made there.");
        }

        var unpaired = new List<(string Channel, string Source)>();
        List<ErpSet> result = [.. sets.Select(set => AddTo(set, channel => unpaired.Add((channel, set.Source))))];
        foreach (var alike in unpaired.GroupBy(each => each.Source, each => each.Channel).GroupBy(Spelling.List, set => set.Key))
        {
            var where = alike.Count() == sets.Count ? "" : $" in {Spelling.List(alike)}";
            warn($"No electrode mirrors {alike.Key}{where}, so {Contra} and {Ipsi} are the same there.");
        }

        return result;
    }

    private ErpSet AddTo(ErpSet set, Action<string> unpaired)
    {
        if (set.AverageOf(left) is not { } onLeft || set.AverageOf(right) is not { } onRight)
            return set;

        var montage = Montage.Of(set, positions);
        var mirrors = ScalpLayout.Mirrors(montage.Positions);
        if (!mirrors.Where((mirror, i) => (mirror ?? i) != i).Any())
        {
            throw new InputException(
                $"--lateral: going by {montage.Source}, {set.Source} has no mirrored electrodes such as PO7 and PO8. Give --locs.");
        }

        foreach (var channel in set.Channels.Where((channel, i) => mirrors[i] is null && SetParts.IsScalp(channel)))
            unpaired(channel);

        var (overLeft, overRight) = (Hemisphere(-1), Hemisphere(1));
        return set with
        {
            Conditions =
            [
                .. set.Conditions,
                Wave.Sum(Contra, [HalfOf(onLeft, overRight), HalfOf(onRight, overLeft)]),
                Wave.Sum(Ipsi, [HalfOf(onLeft, overLeft), HalfOf(onRight, overRight)]),
            ],
        };

        (ErpCondition, double) HalfOf(ErpCondition average, int[] columns) => (average.WithColumns(columns, set.Channels.Count), 0.5);

        // For each channel, the member of its pair that is on one side.
        int[] Hemisphere(int side) => [.. mirrors.Select((mirror, i) => side * montage.Positions[i]?.X < 0 ? mirror ?? i : i)];
    }
}
