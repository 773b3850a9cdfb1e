using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>A snapshot of a run, safe to keep on any thread.</summary>
internal sealed record RunStatus(IReadOnlyList<SourceStatus> Sources, IReadOnlyList<Account> Accounts, IReadOnlyList<BoxStatus> Boxes)
{
    /// <summary>Call it on the thread that owns the nodes.</summary>
    public static RunStatus Of(IReadOnlyList<Node> nodes) => new(
        [.. nodes.Select(node => node.Box).OfType<SourceBox>()
            .Select(box => new SourceStatus(box.Node.Name, box.Query, box.Stream, box.Health with { }))],
        Account.AllOf(nodes),
        [.. nodes.Select(BoxStatus.Of)]);

    public static RunStatus Join(IReadOnlyList<RunStatus> parts) => new(
        [.. parts.SelectMany(part => part.Sources)],
        [.. parts.SelectMany(part => part.Accounts)],
        [.. parts.SelectMany(part => part.Boxes)]);
}

internal sealed record SourceStatus(string Box, StreamQuery Wanted, StreamInfo? Stream, StreamHealth Health);

/// <param name="Name">The box.</param>
/// <param name="Type">Its type.</param>
/// <param name="Inputs">The samples, markers or matrices that have come from each input.</param>
/// <param name="LostResults">Results that a slow consumer or disk did not get.</param>
/// <param name="Failure">Why the box has stopped, if it has.</param>
internal sealed record BoxStatus(string Name, string Type, IReadOnlyDictionary<string, long> Inputs, long LostResults, string? Failure)
{
    /// <summary>How often each marker code has come, for a box at which markers enter the graph.</summary>
    public IReadOnlyDictionary<string, long>? Codes { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    public static BoxStatus Of(Node node) =>
        new(node.Name, node.Plan.Type.Name, CountsOf(node), node.Box.LostResults, node.Failure?.Message)
        {
            Codes = (node.Box as ISeesCodes)?.Codes.ToDictionary(),
            Notes = [.. node.Notes],
        };

    private static Dictionary<string, long> CountsOf(Node node) => node.Inputs.ToDictionary(link => link.Name, link => link.Count);
}
