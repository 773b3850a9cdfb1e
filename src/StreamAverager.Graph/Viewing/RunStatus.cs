using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>A snapshot of a run, safe to keep on any thread. Its accounts count from the start.</summary>
public sealed record RunStatus(IReadOnlyList<SourceStatus> Sources, IReadOnlyList<Account> Accounts, IReadOnlyList<BoxStatus> Boxes)
{
    /// <summary>When the run began.</summary>
    public DateTimeOffset Started { get; internal init; }

    /// <summary>How often a viewer has reset the averages.</summary>
    public int Resets => LastReset.Number;

    /// <summary>The accounts as counted from the last of those.</summary>
    public IEnumerable<Account> AccountsSinceReset => Accounts.Select(LastReset.CountedSince);

    internal ResetRecord LastReset { get; init; } = new(0, []);

    /// <summary>Call it on the thread that owns the nodes.</summary>
    internal static RunStatus Of(IReadOnlyList<Node> nodes) => new(
        [.. nodes.Select(node => node.Box).OfType<SourceBox>()
            .Select(box => new SourceStatus(box.Node.Name, box.Query, box.Stream, box.Health with { }))],
        Account.AllOf(nodes),
        [.. nodes.Select(node => new BoxStatus(node))]);

    internal static RunStatus Join(IReadOnlyList<RunStatus> parts) => new(
        [.. parts.SelectMany(part => part.Sources)],
        [.. parts.SelectMany(part => part.Accounts)],
        [.. parts.SelectMany(part => part.Boxes)]);
}

/// <summary>What a source box wants, the stream that it reads or last read, and how that is doing.</summary>
public sealed record SourceStatus(string Box, StreamQuery Wanted, StreamInfo? Stream, StreamHealth Health);

/// <summary>A snapshot of one box.</summary>
public sealed class BoxStatus
{
    internal BoxStatus(Node node)
    {
        (Name, Type, LostResults, Failure) = (node.Name, node.Plan.Type.Name, node.Box.LostResults, node.Failure);
        (Inputs, Notes) = (node.Inputs.ConvertAll(link => (link.From.Name, link.Count)), [.. node.Notes]);
        (Codes, Scores) = ((node.Box as ISeesCodes)?.Codes.ToDictionary(), [.. (node.Box as IHoldsScores)?.Scores ?? []]);
        Layout = node.Layout;
        HasAverages = node is { Box: IHoldsResults and not IHoldsScores, Layout: MatrixLayout };
    }

    /// <summary>Its name in the graph.</summary>
    public string Name { get; }

    /// <summary>Its type.</summary>
    public string Type { get; }

    /// <summary>The boxes that it reads, with the samples, markers or matrices that have come from each.</summary>
    public IReadOnlyList<(string From, long Count)> Inputs { get; }

    /// <summary>The layout of its output, once that is known.</summary>
    public Layout? Layout { get; }

    /// <summary>Results that a slow consumer or disk did not get.</summary>
    public long LostResults { get; }

    /// <summary>What stopped it, if anything: an <see cref="Formats.InputException"/> if the graph was at fault.</summary>
    public Exception? Failure { get; }

    /// <summary>How often each marker code has come, for a box at which markers enter the graph.</summary>
    public IReadOnlyDictionary<string, long>? Codes { get; }

    /// <summary>What it has found or done.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Its scores, if it keeps any.</summary>
    public IReadOnlyList<Score> Scores { get; }

    /// <summary>Whether it has waves to look at.</summary>
    public bool HasAverages { get; }
}
