namespace StreamAverager.Graph;

/// <summary>
/// What became of every marker on its way from the box that cuts epochs to one that uses them:
/// received + repeated = unmatched + waiting + dropped + rejected + averaged.
/// </summary>
/// <param name="From">The box that cuts the epochs.</param>
/// <param name="To">The box at which they end.</param>
/// <param name="Entries">The counts along the way. Only arrivals at the last box are among them.</param>
internal sealed record Account(string From, string To, IReadOnlyList<TallyEntry> Entries)
{
    /// <summary>Whether the epochs were cut at markers, and not at a fixed pace.</summary>
    public bool FromMarkers { get; init; }

    /// <summary>Whether the last box averages them, and does not just pass them out.</summary>
    public bool IsAveraged { get; init; }

    public IReadOnlyList<string> Conditions { get; init; } = [];

    public bool IsBalanced =>
        Count(Outcome.Received) + Count(Outcome.Repeated)
        == Count(Outcome.Unmatched) + Count(Outcome.Waiting) + Count(Outcome.Dropped) + Count(Outcome.Rejected) + Count(Outcome.Arrived);

    /// <summary>The accounts of a graph: one for each first average, and one for each other end of epochs that nothing averages.</summary>
    public static List<Account> AllOf(IReadOnlyList<Node> nodes)
    {
        var paths = nodes.Select(PathTo)
            .Where(path => path.Count > 1 && !StartsAveraged(path) && !path.SkipLast(1).Any(node => node.Plan.Type.Averages))
            .ToList();
        var averaged = paths.Where(path => path[^1].Plan.Type.Averages).Select(path => path[0]).ToHashSet();
        return [.. paths.Where(path => averaged.Contains(path[0]) ? path[^1].Plan.Type.Averages : path[^1].IsLast).Select(Along)];
    }

    /// <summary>The account that lies behind a box's matrices.</summary>
    public static Account Behind(Node node)
    {
        var path = PathTo(node);
        if (StartsAveraged(path))
            return new Account(path[0].Name, node.Name, []);
        var average = path.FindIndex(step => step.Plan.Type.Averages);
        return Along(average < 0 ? path : path[..(average + 1)]);
    }

    public long Count(Outcome outcome, string? condition = null) => Of(outcome, condition).Sum(entry => entry.Count);

    public Dictionary<string, long> ByReason(Outcome outcome, string? condition = null) => Of(outcome, condition)
        .GroupBy(entry => entry.Reason)
        .Select(reason => (reason.Key, Count: reason.Sum(entry => entry.Count)))
        .Where(reason => reason.Count != 0)
        .OrderBy(reason => reason.Key, StringComparer.Ordinal)
        .ToDictionary();

    /// <summary>What has been counted since an earlier state of the same account.</summary>
    public Account Since(Account? earlier) =>
        earlier is null
            ? this
            : this with { Entries = [.. Entries, .. earlier.Entries.Select(entry => entry with { Count = -entry.Count })] };

    // Averages from another node, or from several boxes at once, have no one stream of markers behind them.
    private static bool StartsAveraged(List<Node> path) => path[0].Layout is MatrixLayout { Averaging: not null };

    private static List<Node> PathTo(Node node)
    {
        var path = new List<Node> { node };
        while (path[0].Inputs is [{ Kind: StreamKind.Matrices } link, ..] and not [_, { Kind: StreamKind.Matrices }, ..])
            path.Insert(0, link.From);
        return path;
    }

    private static Account Along(List<Node> path)
    {
        var (first, last) = (path[0], path[^1]);
        var entries = path.SelectMany(node => node.Tally.Entries.Where(entry => node == last || entry.Outcome != Outcome.Arrived)).ToList();
        // What the last box turned away had arrived there, but does not count as averaged.
        entries.AddRange(last.Tally.Entries
            .Where(entry => last != first && entry.Outcome is Outcome.Dropped or Outcome.Rejected)
            .Select(entry => new TallyEntry(Outcome.Arrived, entry.Condition, "", -entry.Count)));
        return new Account(first.Name, last.Name, entries)
        {
            FromMarkers = first.Inputs.Any(link => link.Kind == StreamKind.Markers),
            IsAveraged = last.Plan.Type.Averages,
            Conditions = [.. (first.Layout as MatrixLayout)?.Conditions ?? []],
        };
    }

    private IEnumerable<TallyEntry> Of(Outcome outcome, string? condition) =>
        Entries.Where(entry => entry.Outcome == outcome && (condition ?? entry.Condition) == entry.Condition);
}
