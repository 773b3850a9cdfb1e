namespace StreamAverager.Monitor;

/// <summary>The answer to /api/status. Its names are a contract with users' scripts.</summary>
internal sealed record StatusView(
    DateTimeOffset Started,
    int Resets,
    IReadOnlyList<SourceView> Sources,
    IReadOnlyList<AccountView> Accounts,
    IReadOnlyList<MeasureView> Measures,
    IReadOnlyList<BoxView> Boxes,
    IReadOnlyList<WarningView> Warnings,
    IReadOnlyList<UnwritableFile> Unwritable)
{
    public int Version { get; } = 1;

    /// <summary>Null unless settings can be changed.</summary>
    public RetuningView? Retuning { get; init; }

    public static StatusView Of(RunStatus status, IEnumerable<Account> accounts, RecentWarnings warnings) => new(
        status.Started,
        status.Resets,
        [.. status.Sources.Select(SourceView.Of)],
        [.. accounts.Select(AccountView.Of)],
        [.. status.Boxes.SelectMany(box => box.Scores, (box, score) => new MeasureView(
            box.Name, score.Kind, score.Unit, score.Condition, score.Count, score.Value, score.Sme, score.Target, score.TrialsNeeded,
            score.Doubt))],
        [.. status.Boxes.Select(BoxView.Of)],
        warnings.NewestFirst(),
        status.Unwritable);
}

internal sealed record SourceView(
    string Box,
    string Wanted,
    string? Stream,
    bool Connected,
    int? Channels,
    double? Rate,
    double? MeasuredRate,
    long Samples,
    long Gaps,
    double ClockOffset,
    double? Lag,
    double? Silence,
    bool Silent)
{
    public static SourceView Of(SourceStatus source)
    {
        var (box, wanted, stream, health) = source;
        return new(
            box, wanted.ToString(), stream?.Name, health.IsConnected, stream?.ChannelCount, stream?.Rate,
            health.MeasuredRate, health.Samples, health.Gaps, health.ClockOffset, health.Lag, source.Silence, source.IsSilent);
    }
}

internal sealed record AccountView(
    string Box,
    long Received,
    long Repeated,
    long Unmatched,
    long Waiting,
    IReadOnlyList<TrialsView> Conditions,
    IReadOnlyDictionary<string, long> RejectedByChannel,
    IReadOnlyDictionary<string, long> RepairedByChannel,
    bool FromMarkers)
{
    public static AccountView Of(Account account) => new(
        account.To,
        account.Count(Outcome.Received),
        account.Count(Outcome.Repeated),
        account.Count(Outcome.Unmatched),
        account.Count(Outcome.Waiting),
        [.. account.Conditions.Select(name => new TrialsView(
            name,
            account.Count(Outcome.Arrived, name),
            account.ByReason(Outcome.Rejected, name),
            account.ByReason(Outcome.Dropped, name)))],
        account.ByReason(Outcome.Blamed),
        account.ByReason(Outcome.Repaired),
        account.FromMarkers);
}

/// <summary>What became of the trials of one condition.</summary>
internal sealed record TrialsView(
    string Name, long Accepted, IReadOnlyDictionary<string, long> RejectedByReason, IReadOnlyDictionary<string, long> DroppedByReason)
{
    public long Rejected => RejectedByReason.Values.Sum();

    public long Dropped => DroppedByReason.Values.Sum();
}

internal sealed record MeasureView(
    string Box, string Kind, string Unit, string Condition, long N, double Score, double Sme, double? TargetSme, double? TrialsNeeded,
    string? Doubt);

internal sealed record BoxView(
    string Name,
    string Type,
    IReadOnlyList<LinkView> Inputs,
    bool HasAverages,
    long LostResults,
    string? Failure,
    IReadOnlyDictionary<string, long>? Codes,
    bool HasSignal,
    int? Channels,
    IReadOnlyList<string> Notes,
    double Held,
    double HoldsAtMost,
    bool Calibrating)
{
    public static BoxView Of(BoxStatus box) => new(
        box.Name, box.Type, [.. box.Inputs.Select(input => new LinkView(input.From, input.Count))], box.HasAverages, box.LostResults,
        box.Failure?.Message, box.Codes, box.Layout is SignalLayout, box.Layout?.Channels.Count, box.Notes, box.Held, box.HeldBack.Most,
        // A filter delays every sample. A box that delays only some is gathering them.
        Calibrating: box is { Held: > 0, HeldBack.Least: 0, Failure: null });
}

internal sealed record LinkView(string From, long Count);
