using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Grand averages that each leave out one set. Their peaks are far steadier than those of single sets.</summary>
internal static class Jackknife
{
    /// <summary>For each set, the unweighted average of the others.</summary>
    /// <exception cref="InputException">There are too few, or one lacks a condition.</exception>
    public static IEnumerable<ErpSet> Of(IReadOnlyList<ErpSet> sets)
    {
        if (sets.Count < 3)
            throw new InputException(Invariant($"--jackknife needs at least 3 sets, not {sets.Count}."));

        var aligned = SetAlignment.Align(sets, otherwise: " Or choose --channels that all have.");
        var conditions = aligned.SelectMany(set => set.Conditions.Where(each => !each.IsNull), (_, each) => each.Name).Distinct().ToList();
        if (conditions.Find(condition => aligned.Lacking(condition) is not "") is { } incomplete)
            throw new InputException(
                $"'{incomplete}' has no average in {aligned.Lacking(incomplete)}. The jackknife needs it in every set.");

        return aligned.Select((set, leftOut) => set with { Conditions = conditions.ConvertAll(condition => Without(leftOut, condition)) });

        ErpCondition Without(int leftOut, string condition)
        {
            var mean = new GrandMean(aligned[0].Channels.Count * aligned[0].Axis.Count, weighted: false);
            foreach (var average in aligned.Where((_, i) => i != leftOut).Select(set => set.AverageOf(condition)!))
                mean.Add(average.Mean, average.Count);
            return new(condition, mean.Epochs, [.. mean.Mean]);
        }
    }
}
