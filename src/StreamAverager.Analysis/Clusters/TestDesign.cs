using System.Numerics.Tensors;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Who is tested: one sample of subjects against zero, or one group against another.</summary>
internal sealed class TestDesign
{
    private readonly List<(string Name, List<ErpSet> Sets)> _groups;

    /// <exception cref="InputException">The groups miss a subject or are not two, or there are too few subjects for a t.</exception>
    public TestDesign(Study study, ClusterOptions options, Action<string> warn)
    {
        if (options is { Groups: null, GroupNames.Count: > 0 })
            throw new InputException("--group needs --groups FILE, which says who is in it.");

        _groups = options.Groups is { } groups ? Split(study, groups, [.. options.GroupNames.Distinct()], warn) : [("", [.. study.Sets])];
        foreach (var (name, sets) in _groups.Where(group => group.Sets.Count < 2))
        {
            var only = sets is [var one] ? $"only {one.Source}{(one.Members.Count > 1 ? ", a grand average" : "")}" : "none";
            throw new InputException(
                $"Too few subjects: a test needs at least 2, and {(name is "" ? "there is" : $"'{name}' has")} {only}.");
        }
    }

    /// <summary>A group at a time.</summary>
    public IReadOnlyList<ErpSet> Sets => field ??= [.. _groups.SelectMany(group => group.Sets)];

    /// <param name="values">Those of each of <see cref="Sets"/>.</param>
    /// <param name="neighbours">For each channel, the channels next to it.</param>
    /// <param name="warn">Hears of groups that make the test too liberal.</param>
    public ClusterPermutation Test(List<double[]> values, int[][] neighbours, Action<string> warn)
    {
        if (_groups is not [{ Sets.Count: var size }, _])
            return ClusterPermutation.Within(values, neighbours);

        List<double[]> first = values[..size], second = values[size..];
        var (smaller, larger) = first.Count < second.Count ? (first, second) : (second, first);
        if (2 * larger.Count >= 3 * smaller.Count && VarianceOf(smaller) > 3 * VarianceOf(larger))
            warn("The smaller group varies much more than the larger, which makes p somewhat too small. Distrust one near 0.05.");
        return ClusterPermutation.Between(first, second, neighbours);
    }

    public override string ToString() => _groups is [var first, var second]
        ? Invariant($"in {first.Name} ({first.Sets.Count} subjects) less {second.Name} ({second.Sets.Count})")
        : Invariant($"against zero in {Sets.Count} subjects{(_groups[0].Name is "" ? "" : $" of {_groups[0].Name}")}");

    private static double VarianceOf(List<double[]> group)
    {
        var mean = Averager.Create(AverageMode.Cumulative, group[0].Length, count: 1, withSpread: true);
        group.ForEach(subject => mean.Add(subject));
        return TensorPrimitives.Average(mean.Spread) / (group.Count - 1);
    }

    private static List<(string, List<ErpSet>)> Split(Study study, SubjectGroups groups, List<string> chosen, Action<string> warn)
    {
        if (chosen.Count > 2 || (chosen.Count == 0 && groups.Names.Count != 2))
            throw new InputException($"Choose two of the groups with --group, or one to stay within: {Spelling.List(groups.Names)}.");

        List<string> subjects = [.. study.Names.Zip(study.Sets, (name, set) => groups.Spelled(name, set.Source))];
        var members = (chosen.Count > 0 ? chosen : groups.Names).Select(name =>
            (Name: name, Subjects: groups.Members(name, subjects))).ToList();
        if (Spelling.List(subjects.Except(members.SelectMany(group => group.Subjects))) is not "" and var others)
            warn($"Left out, as not in {string.Join(" or ", members.Select(group => group.Name))}: {others}.");
        if (Spelling.List(members.SelectMany(group => groups.All(group.Name)).Except(subjects)) is not "" and var absent)
            warn($"There is no set for {absent}, whom the groups list.");
        return members.ConvertAll(group => (group.Name, study.Sets.Where((_, i) => group.Subjects.Contains(subjects[i])).ToList()));
    }
}
