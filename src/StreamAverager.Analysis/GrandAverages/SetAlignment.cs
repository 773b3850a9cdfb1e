using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>Checks that ERP sets belong together, and gives them the same channel order and the same spelling of conditions.</summary>
public static class SetAlignment
{
    /// <exception cref="InputException">They differ in more than that.</exception>
    public static List<ErpSet> Align(IReadOnlyList<ErpSet> sets, Action<string> warn)
    {
        var (first, conditions, aligned) = (sets[0], new List<string>(), new List<ErpSet>());
        foreach (var set in sets)
        {
            Check(set, first, warn);
            CheckMembers(set, sets, warn);
            var (before, names) = (conditions.Count, set.Conditions.Select(condition => condition.Name).ToList());
            var places = ErpMatching.Merge(conditions, names);
            if (before > 0 && places.All(place => place >= before))
            {
                throw new InputException(
                    $"{set.Source} has the conditions {Spelling.List(names)}, and the sets before it have "
                    + $"{Spelling.List(conditions[..before])}. Conditions are matched by name, so give them the same names.");
            }

            var order = ErpMatching.Order(set.Channels, first.Channels);
            var renamed = set.Conditions.Zip(places, (condition, place) => Reorder(condition, order) with { Name = conditions[place] });
            aligned.Add(set with { Channels = first.Channels, Conditions = [.. renamed] });
        }

        return aligned;
    }

    private static void Check(ErpSet set, ErpSet first, Action<string> warn)
    {
        if ((ErpMatching.Difference(set.Axis, first.Axis) ?? ErpMatching.Difference(set.Channels, first.Channels)) is { } difference)
        {
            throw new InputException(
                $"{set.Source} does not fit {first.Source}: it has {difference}. Leave it out, or average it again as the others were.");
        }

        if (set.Unit != first.Unit && set.Unit is not "" && first.Unit is not "")
            warn($"{set.Source} is in '{set.Unit}' and {first.Source} in '{first.Unit}'. They are averaged as they are.");
    }

    // An earlier result, saved among the sets, easily comes along with their folder.
    private static void CheckMembers(ErpSet set, IReadOnlyList<ErpSet> sets, Action<string> warn)
    {
        if (sets.FirstOrDefault(other => set.Members.Contains(other.Source)) is { } member)
        {
            throw new InputException(
                $"{set.Source} is a grand average that already includes {member.Source}. Leave it out, or move it to another folder.");
        }

        if (set.Members.Count > 1 && sets.Any(other => other.Members.Count <= 1))
            warn($"{set.Source} is itself a grand average, and counts as one more set.");
    }

    private static ErpCondition Reorder(ErpCondition condition, int[] order)
    {
        return order.SequenceEqual(Enumerable.Range(0, order.Length)) ? condition : condition with
        {
            Mean = Copy(condition.Mean),
            Error = Copy(condition.Error),
            Low = Copy(condition.Low),
            Up = Copy(condition.Up),
            Quality = [.. condition.Quality.Select(measure => measure with { Values = Copy(measure.Values) })],
        };

        double[] Copy(double[] matrix)
        {
            var copy = new double[matrix.Length];
            ErpMatching.Reorder(matrix, order, copy);
            return copy;
        }
    }
}
