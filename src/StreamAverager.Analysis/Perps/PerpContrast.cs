using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>The test of one component at one electrode. With fewer than two subjects on a side, its error, t and p are NaN.</summary>
public sealed record ContrastRow(
    string Electrode, string Term, ScoreSummary First, ScoreSummary Second, double Difference, double Error, int Freedom)
{
    /// <summary>The difference over its error.</summary>
    public double T => Difference / Error;

    /// <summary>Two-sided.</summary>
    public double P => Student.TwoSidedP(T, Freedom);

    /// <summary><see cref="P"/> after the correction for multiple tests, if there is one.</summary>
    public double AdjustedP { get; init; }

    /// <summary>The degrees of freedom that allow for two independent sides whose variances differ.</summary>
    public double WelchFreedom => Welch.Freedom(First.Error, First.Count, Second.Error, Second.Count);

    /// <summary>Two-sided, at those.</summary>
    public double WelchP => Student.TwoSidedP(T, WelchFreedom);

    /// <summary>At 5%, after the correction.</summary>
    public bool IsSignificant => AdjustedP < 0.05;
}

/// <summary>The first side less the second, for each electrode and component. The sides are named as in the R package.</summary>
public sealed record ContrastTable(string First, string Second, IReadOnlyList<ContrastRow> Rows)
{
    /// <summary>The rows that are significant by one of the two degrees of freedom and not by the other.</summary>
    public IReadOnlyList<ContrastRow> Disputed { get; init; } = [];
}

/// <summary>A contrast of two tasks, of two groups in one task, or of two groups in the difference between two tasks.</summary>
/// <param name="Tasks">One or two.</param>
public sealed record PerpContrast(IReadOnlyList<string> Tasks)
{
    /// <summary>In any letter case; none for all.</summary>
    public IReadOnlyList<string> Electrodes { get; init; } = [];

    /// <summary>Who is in which group.</summary>
    public SubjectGroups? Groups { get; init; }

    /// <summary>The two groups to compare, or the one within which to compare tasks; none for all that there are.</summary>
    public IReadOnlyList<string> GroupNames { get; init; } = [];

    /// <summary>Whether two tasks are compared by each subject's own difference.</summary>
    public bool Paired { get; init; }

    /// <summary>Applied over all rows of the table.</summary>
    public Correction Correction { get; init; }

    /// <exception cref="InputException">The choices make no contrast, or name something that the scores lack.</exception>
    public ContrastTable Test(PerpScores scores)
    {
        var (first, second) = Sides(scores);
        var electrodes = Electrodes.Count == 0 ? scores.Electrodes : Electrodes.Select(name => Find("electrode", name, scores.Electrodes));
        var rows = electrodes.Distinct().SelectMany(electrode => scores.Terms.Select(term =>
            Row(electrode, term, first.Of(scores, electrode, term), second.Of(scores, electrode, term)))).ToList();
        var adjusted = MultipleTests.Adjust(rows.ConvertAll(row => row.P), Correction);
        var welch = MultipleTests.Adjust(rows.ConvertAll(row => row.WelchP), Correction);
        rows = [.. rows.Zip(adjusted, (row, p) => row with { AdjustedP = p })];
        return new ContrastTable(first.Name, second.Name, rows)
        {
            Disputed = Paired ? [] : [.. rows.Where((row, i) => !double.IsNaN(welch[i]) && welch[i] < 0.05 != row.IsSignificant)],
        };
    }

    private static string Find(string kind, string name, IReadOnlyList<string> names) => names[ErpMatching.Find(kind, name, names)];

    private (Side First, Side Second) Sides(PerpScores scores)
    {
        string[] tasks = [.. Tasks.Select(name => Find("task", name, scores.Tasks))];
        var groups = GroupNames.Count > 0 ? GroupNames : Groups?.Names ?? [];
        if (tasks.Distinct().Count() < tasks.Length || groups.Distinct().Count() < groups.Count)
            throw new InputException("A task or a group cannot be compared with itself. Name two different ones.");
        if (Groups is null && groups.Count > 0)
            throw new InputException("--group needs --groups FILE, which says who is in it.");
        if (Paired && groups.Count == 2)
            throw new InputException("Groups hold different subjects, so they cannot be paired. Leave out --paired.");

        return (tasks, groups) switch
        {
            ([var a, var b], []) when Groups is null => (Overall(a), Overall(b)),
            ([var a, var b], [var group]) => (Within(group, a), Within(group, b)),
            ([var task], [var one, var other]) => (Within(one, task), Within(other, task)),
            ([var a, var b], [var one, var other]) => (Within(one, a, b), Within(other, a, b)),
            (_, { Count: > 2 }) => throw new InputException($"Choose two of the groups with --group: {Spelling.List(groups)}."),
            _ => throw new InputException("A contrast takes two tasks (--task A --task B), or two groups (--groups FILE) and a task."),
        };

        Side Overall(string task) => new($"{task} Overall", task, null, scores.Subjects);

        Side Within(string group, string task, string? less = null) =>
            new(less is null ? $"{task} {group}" : $"{task} - {less} {group}", task, less, Groups!.Members(group, scores.Subjects));
    }

    private ContrastRow Row(string electrode, string term, Dictionary<string, double> first, Dictionary<string, double> second)
    {
        if (!Paired)
        {
            var (a, b) = (ScoreSummary.Of(first.Values), ScoreSummary.Of(second.Values));
            return new(electrode, term, a, b, a.Mean - b.Mean, double.Hypot(a.Error, b.Error), Math.Max(a.Count + b.Count - 2, 0));
        }

        var both = first.Keys.Intersect(second.Keys).ToList();
        var difference = Over(subject => first[subject] - second[subject]);
        var freedom = Math.Max(both.Count - 1, 0);
        return new(electrode, term, Over(s => first[s]), Over(s => second[s]), difference.Mean, difference.Error, freedom);

        ScoreSummary Over(Func<string, double> score) => ScoreSummary.Of(both.Select(score));
    }

    // Some subjects' scores in a task, less their scores in another if there is one.
    private sealed record Side(string Name, string Task, string? Less, IReadOnlyList<string> Subjects)
    {
        public Dictionary<string, double> Of(PerpScores scores, string electrode, string term)
        {
            var (plus, minus) = (scores.Of(Task, electrode, term), Less is null ? null : scores.Of(Less, electrode, term));
            return Subjects
                .Where(subject => plus.ContainsKey(subject) && minus?.ContainsKey(subject) != false)
                .ToDictionary(subject => subject, subject => plus[subject] - (minus?[subject] ?? 0));
        }
    }
}
