using StreamAverager.Analysis;

namespace StreamAverager.Monitor;

/// <summary>One contrast of <c>perp compare</c>, at every electrode.</summary>
/// <param name="Kind">What is compared, in words.</param>
/// <param name="First">The side that the other is subtracted from.</param>
/// <param name="Second">The other side.</param>
/// <param name="Electrodes">For each electrode, the numbers of each component's test.</param>
internal sealed record ContrastView(string Kind, string First, string Second, IReadOnlyDictionary<string, Series[]> Electrodes)
{
    private const int MostRows = 500_000;

    /// <summary>Every pair of tasks, every pair of groups in each task, and both together.</summary>
    /// <exception cref="InputException">There are too many, or the groups leave out a subject.</exception>
    public static List<ContrastView> AllOf(PerpScores scores, SubjectGroups? groups)
    {
        var (tasks, names) = (PairsOf(scores.Tasks), groups?.Names ?? []);
        var betweenGroups = PairsOf(names).ConvertAll(pair => new PerpContrast([]) { Groups = groups, GroupNames = pair });
        List<(string Kind, PerpContrast Contrast)> all =
        [
            .. tasks.Select(pair => ("Tasks, paired", new PerpContrast(pair) { Paired = true })),
            .. tasks.Select(pair => ("Tasks, unpaired", new PerpContrast(pair))),
            .. from task in scores.Tasks from contrast in betweenGroups select ("Groups", contrast with { Tasks = [task] }),
            .. from pair in tasks from contrast in betweenGroups select ("Tasks by groups", contrast with { Tasks = pair }),
        ];
        if ((long)all.Count * scores.Electrodes.Count * scores.Terms.Count > MostRows)
            throw new InputException(Invariant($"{all.Count:N0} contrasts are too many for one page. Choose some tasks with --task."));
        return all.ConvertAll(each => Of(each.Kind, (each.Contrast with { Correction = Correction.Holm }).Test(scores)));
    }

    private static List<string[]> PairsOf(IReadOnlyList<string> names) =>
        [.. names.SelectMany((first, i) => names.Skip(i + 1).Select(second => new[] { first, second }))];

    private static ContrastView Of(string kind, ContrastTable table) => new(
        kind,
        table.First,
        table.Second,
        table.Rows.GroupBy(row => row.Electrode).ToDictionary(rows => rows.Key, rows => rows.Select(Pack).ToArray()));

    // In the order in which perp.js takes them.
    private static Series Pack(ContrastRow row) =>
        new([row.First.Mean, row.First.Error, row.Second.Mean, row.Second.Error, row.Difference, row.T, row.Freedom, row.P, row.AdjustedP]);
}
