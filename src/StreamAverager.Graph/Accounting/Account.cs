namespace StreamAverager.Graph;

/// <summary>
/// What became of every marker on its way from the box that cuts epochs to one that uses them:
/// received + repeated = unmatched + waiting + dropped + rejected + averaged.
/// </summary>
public sealed record Account
{
    // Made in one pass, by the first thread that asks about a condition.
    private readonly Lazy<ILookup<(Outcome, string), TallyEntry>> _byCondition = null!;

    internal Account(string from, string to, IReadOnlyList<TallyEntry> entries) => (From, To, Entries) = (from, to, entries);

    /// <summary>The box that cuts the epochs.</summary>
    internal string From { get; }

    /// <summary>The box at which they end.</summary>
    public string To { get; }

    /// <summary>The counts along the way. Only arrivals at the last box are among them.</summary>
    internal IReadOnlyList<TallyEntry> Entries
    {
        get;
        init => (field, _byCondition) = (value, new(() => value.ToLookup(entry => (entry.Outcome, entry.Condition))));
    }

    /// <summary>Whether the epochs were cut at markers, and not at a fixed pace.</summary>
    public bool FromMarkers { get; private init; }

    /// <summary>Whether the last box averages them, and does not just pass them out.</summary>
    public bool IsAveraged { get; private init; }

    /// <summary>The names of the conditions.</summary>
    public IReadOnlyList<string> Conditions { get; private init; } = [];

    /// <summary>Whether the two sides of the equation agree.</summary>
    internal bool IsBalanced =>
        Count(Outcome.Received) + Count(Outcome.Repeated)
        == Count(Outcome.Unmatched) + Count(Outcome.Waiting) + Count(Outcome.Dropped) + Count(Outcome.Rejected) + Count(Outcome.Arrived);

    /// <summary>The accounts of a graph: one for each first average, and one for each other end of epochs that nothing averages.</summary>
    internal static List<Account> AllOf(IReadOnlyList<Node> nodes) => PathsOf(nodes).ConvertAll(Along);

    /// <summary>The boxes along each of those.</summary>
    internal static List<List<Node>> PathsOf(IReadOnlyList<Node> nodes)
    {
        var paths = nodes.Select(PathTo)
            .Where(path => path.Count > 1 && !StartsAveraged(path) && !path.SkipLast(1).Any(node => node.Plan.Averages))
            .ToList();
        var averaged = paths.Where(path => path[^1].Plan.Averages).Select(path => path[0]).ToHashSet();
        return [.. paths.Where(path => averaged.Contains(path[0]) ? path[^1].Plan.Averages : path[^1].IsLast)];
    }

    /// <summary>The account that lies behind a box's matrices.</summary>
    internal static Account Behind(Node node)
    {
        var path = PathTo(node);
        if (StartsAveraged(path))
            return new Account(path[0].Name, node.Name, []);
        var average = path.FindIndex(step => step.Plan.Averages);
        return Along(average < 0 ? path : path[..(average + 1)]);
    }

    /// <summary>The count of one condition, or of all.</summary>
    public long Count(Outcome outcome, string? condition = null) => Of(outcome, condition).Sum(entry => entry.Count);

    /// <summary>The same for each reason or channel.</summary>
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

    /// <summary>Reads the counts that <see cref="Save"/> wrote, to be given to <see cref="Since"/>.</summary>
    public static Account Read(BinaryReader reader) => new("", "", reader.ReadList(() => TallyEntry.Read(reader)));

    /// <summary>Writes the counts of an account, or of none.</summary>
    public static void Save(Account? account, BinaryWriter writer) => writer.WriteList(account?.Entries ?? [], entry => entry.Save(writer));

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
            IsAveraged = last.Plan.Averages,
            Conditions = [.. (first.Layout as MatrixLayout)?.Conditions ?? []],
        };
    }

    private IEnumerable<TallyEntry> Of(Outcome outcome, string? condition) =>
        condition is null ? Entries.Where(entry => entry.Outcome == outcome) : _byCondition.Value[(outcome, condition)];
}
