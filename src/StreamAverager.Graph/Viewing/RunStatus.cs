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

    /// <summary>The files that cannot be written just now, and for how long that has been so.</summary>
    public IReadOnlyList<UnwritableFile> Unwritable { get; internal init; } = [];

    /// <summary>What went wrong with a session's own files, which belong to no box.</summary>
    public IReadOnlyList<string> Failures { get; internal init; } = [];

    internal ResetRecord LastReset { get; init; } = new(0, []);

    /// <summary>Call it on the thread that owns the nodes.</summary>
    internal static RunStatus Of(IReadOnlyList<Node> nodes) => new(
        [.. nodes.Select(node => node.Box).OfType<SourceBox>().Select(SourceStatus.Of)],
        Account.AllOf(nodes),
        [.. nodes.Select(node => new BoxStatus(node))]);

    internal static RunStatus Join(IReadOnlyList<RunStatus> parts) => new(
        [.. parts.SelectMany(part => part.Sources)],
        [.. parts.SelectMany(part => part.Accounts)],
        [.. parts.SelectMany(part => part.Boxes)]);
}

/// <summary>What a source box wants, the stream that it reads or last read, and how that is doing.</summary>
public sealed record SourceStatus(string Box, StreamQuery Wanted, StreamInfo? Stream, StreamHealth Health)
{
    /// <summary>The seconds since its last sample, or since it connected; null offline, or before it has.</summary>
    public double? Silence { get; private init; }

    /// <summary>Whether it is a signal that is connected and yet sends nothing. Quiet markers are normal.</summary>
    public bool IsSilent { get; private init; }

    /// <summary>The electrodes that it watches.</summary>
    public IReadOnlyList<ElectrodeStatus> Electrodes { get; private init; } = [];

    internal static SourceStatus Of(SourceBox box) => new(box.Node.Name, box.Query, box.Stream, box.Health with { })
    {
        Silence = box.Silence,
        IsSilent = box.IsSilent,
        Electrodes = [.. box.Electrodes.Select(ElectrodeStatus.Of)],
    };
}

/// <summary>A snapshot of one box.</summary>
public sealed class BoxStatus
{
    internal BoxStatus(Node node)
    {
        (Name, Type, LostResults, Failure) = (node.Name, node.Plan.Type.Name, node.Box.LostResults, node.Failure);
        Inputs = node.Inputs.ConvertAll(link => (link.From.Name, link.Count));
        Notes = [.. node.Notes, .. (node.Box as IWritesResults)?.Caveats ?? []];
        (Codes, Scores) = ((node.Box as ISeesCodes)?.Codes.ToDictionary(), [.. (node.Box as IHoldsScores)?.Scores ?? []]);
        (Layout, Held, HeldBack) = (node.Layout, node.Held, node.Plan.Settings.HeldBack);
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

    /// <summary>The seconds of signal that it holds back now.</summary>
    public double Held { get; }

    /// <summary>For how long it may.</summary>
    public SignalDelay HeldBack { get; }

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
