using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>Checks that ERP sets fit together, and gives them the same channel order and the same spelling of conditions.</summary>
internal static class SetAlignment
{
    /// <param name="sets">The sets.</param>
    /// <param name="allowMissingChannels">Whether a set may lack channels, which are then NaN.</param>
    /// <param name="otherwise">How else to get round a missing channel.</param>
    /// <exception cref="InputException">They differ in more than that.</exception>
    public static List<ErpSet> Align(IReadOnlyList<ErpSet> sets, bool allowMissingChannels = false, string otherwise = "")
    {
        var (first, channels, conditions, aligned) = (sets[0], sets[0].Channels.ToList(), new List<string>(), new List<ErpSet>());
        foreach (var set in sets)
        {
            if (ErpMatching.Difference(set.Axis, first.Axis) is { } axis)
                throw Misfit(set, axis, "");
            var sharesSome = ErpMatching.Order(set.Channels, first.Channels).Any(column => column >= 0);
            if (ErpMatching.Difference(set.Channels, first.Channels) is { } difference && !(allowMissingChannels && sharesSome))
                throw Misfit(set, difference, sharesSome ? otherwise : "");
            ErpMatching.Merge(channels, set.Channels);
        }

        foreach (var set in sets)
        {
            var (before, names) = (conditions.Count, set.Conditions.Select(condition => condition.Name).ToList());
            var places = ErpMatching.Merge(conditions, names);
            if (before > 0 && places.All(place => place >= before))
            {
                throw new InputException(
                    $"{set.Source} has the conditions {Spelling.List(names)}, and the sets before it have "
                    + $"{Spelling.List(conditions[..before])}. Conditions are matched by name, so give them the same names.");
            }

            var renamed = set.Conditions.Zip(places, (condition, place) => condition with { Name = conditions[place] });
            aligned.Add((set with { Conditions = [.. renamed] }).WithChannels(channels));
        }

        return aligned;

        InputException Misfit(ErpSet set, string difference, string advice) => new(
            $"{set.Source} does not fit {first.Source}: it has {difference}. "
            + $"Leave it out, or average it again as the others were.{advice}");
    }
}
