using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>The signs that sets which fit together should still not be combined.</summary>
internal static class SetDoubts
{
    // An earlier result, saved among the sets, easily comes along with their folder.
    public static void RefuseSetsWithinOthers(IReadOnlyList<ErpSet> sets)
    {
        foreach (var set in sets)
        {
            if (sets.FirstOrDefault(other => other != set && set.Members.Concat(set.Runs).Contains(other.Source)) is { } member)
            {
                throw new InputException(
                    $"{set.Source} is a {(set.Runs.Count > 0 ? "merged set" : "grand average")} that already includes {member.Source}. "
                    + "Leave it out, or move it to another folder.");
            }
        }
    }

    /// <summary>That they were not made alike, or that one is a copy.</summary>
    public static IEnumerable<string> AboutMethods(IReadOnlyList<ErpSet> sets, StudyOptions options)
    {
        var first = sets[0];
        foreach (var set in sets.Where(set => set.Unit != first.Unit && set.Unit is not "" && first.Unit is not ""))
            yield return $"{set.Source} is in '{set.Unit}' and {first.Source} in '{first.Unit}'. They are averaged as they are.";
        foreach (var difference in Pipelines.Differences(sets, options.DefaultOf))
            yield return difference;
        foreach (var copies in Copies(sets))
            yield return $"{Sources(copies)} hold identical values, and count as different sets. If one is a copy, leave it out.";
    }

    /// <summary>That they are not one for each person.</summary>
    public static IEnumerable<string> AboutPeople(IReadOnlyList<ErpSet> sets)
    {
        foreach (var doubt in ErpSetPaths.Doubts([.. sets.Select(set => set.Source)]))
            yield return doubt;
        foreach (var set in sets.Where(set => set.Members.Count > 1 && sets.Any(other => other.Members.Count <= 1)))
            yield return $"{set.Source} is itself a grand average, and counts as one more set.";

        // A session that was resumed has the digest of its last part, so its name and date count too.
        var shared = sets.SelectMany(set => set.Recordings.Append<object?>(set.Session).OfType<object>(), (set, recording) =>
            (Set: set, Recording: recording))
            .GroupBy(each => each.Recording, each => each.Set)
            .Where(same => same.Count() > 1);
        foreach (var sources in shared.Select(Sources).Distinct())
            yield return $"{sources} come from one recording, and count as different participants. Name only one of them.";
    }

    private static string Sources(IEnumerable<ErpSet> sets) => Spelling.List(sets.Select(set => set.Source));

    private static IEnumerable<IEnumerable<ErpSet>> Copies(IReadOnlyList<ErpSet> sets)
    {
        var same = EqualityComparer<ErpSet>.Create((one, other) => Values(one!).SequenceEqual(Values(other!)), set => set.Channels.Count);
        return sets.Where(set => Values(set).Any(value => value != 0)).GroupBy(set => set, same).Where(copies => copies.Count() > 1);

        static IEnumerable<double> Values(ErpSet set) => set.Conditions.SelectMany(condition => condition.Mean);
    }
}
