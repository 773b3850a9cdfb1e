namespace StreamAverager.Hosting;

/// <summary>Puts the status of a run into words.</summary>
public static class RunSummary
{
    /// <summary>One line for each account, for the log.</summary>
    internal static IEnumerable<string> StatusLines(RunStatus status) => status.Accounts
        .Where(account => account.Count(Outcome.Received) > 0)
        .Select(account => $"{account.To}: {Equation(account)}{(account.FromMarkers ? $" ({ByCondition(account)})" : "")}");

    /// <summary>What happened to every stream and every marker.</summary>
    public static IEnumerable<string> Lines(RunStatus status) =>
        status.Sources.Select(Describe)
            .Concat(status.Boxes.SelectMany(box => box.Notes, (box, note) => $"{box.Name}: {note}"))
            .Concat(status.Accounts.SelectMany(Describe))
            .Concat(status.Accounts.Any(HasEmptyCondition) ? CodesSeen(status) : [])
            .Concat(status.Boxes
                .Where(box => box.LostResults > 0)
                .Select(box => Invariant($"{box.Name}: {box.LostResults} results were lost to a slow reader or disk")));

    internal static string ByCondition(Account account) =>
        Spelling.List(account.Conditions.Select(condition => Invariant($"{condition}: {account.Count(Outcome.Arrived, condition)}")));

    private static bool HasEmptyCondition(Account account) =>
        account.FromMarkers && (account.Conditions.Count == 0 || account.Conditions.Any(name => account.Count(Outcome.Arrived, name) == 0));

    internal static IEnumerable<string> CodesSeen(RunStatus status) => status.Boxes
        .Where(box => box.Codes is not null)
        .Select(box => $"{box.Name}: codes seen: {(box.Codes!.Count == 0 ? "none" : CodeCounts.List(box.Codes))}");

    private static string CommonestFirst(Dictionary<string, long> counts) =>
        Spelling.List(counts.OrderByDescending(each => each.Value).Select(each => Invariant($"{each.Key} {each.Value}")));

    private static string Equation(Account account)
    {
        var repeats = account.Count(Outcome.Repeated) is > 0 and var count ? Invariant($" + {count} in a further condition") : "";
        return Invariant($"{account.Count(Outcome.Received)} {(account.FromMarkers ? "markers" : "windows")} received{repeats} = ")
            + Invariant($"{account.Count(Outcome.Unmatched)} unmatched + {account.Count(Outcome.Waiting)} waiting + ")
            + Invariant($"{account.Count(Outcome.Dropped)} dropped + {account.Count(Outcome.Rejected)} rejected + ")
            + Invariant($"{account.Count(Outcome.Arrived)} {(account.IsAveraged ? "averaged" : "passed on")}");
    }

    private static string Describe(SourceStatus source)
    {
        if (source is not { Stream: { } stream, Health: var health })
            return $"{source.Box}: no stream with {source.Wanted} was read";

        var measured = health.MeasuredRate is { } hertz ? Invariant($"{hertz:0.###} Hz") : "not";
        var rate = stream.Rate == 0 ? ""
            : Invariant($" at {stream.Rate:0.###} Hz declared, {measured} measured, {health.Gaps} gaps");
        return Invariant($"{source.Box}: {health.Samples} samples from '{stream.Name}'{rate}, clock offset {health.ClockOffset:0.######} s")
            + (health.Reconnections == 0
                ? ""
                : Invariant($"\n  reconnections: {health.Reconnections} (what it sent meanwhile is not counted)"));
    }

    private static IEnumerable<string> Describe(Account account)
    {
        yield return $"{account.To}: {Equation(account)}";
        if (account is { FromMarkers: true, Conditions.Count: > 0 })
            yield return $"  {ByCondition(account)}";
        if (account.Count(Outcome.Waiting) is > 0 and var waiting)
            yield return Invariant($"  waiting: {waiting} (the signal ended before their epochs did)");
        foreach (var (reason, count) in account.ByReason(Outcome.Dropped))
            yield return Invariant($"  dropped: {count} {reason} ({DropReason.Explain(reason)})");
        foreach (var (reason, count) in account.ByReason(Outcome.Rejected))
            yield return Invariant($"  rejected: {count} {reason}");
        if (account.ByReason(Outcome.Blamed) is { Count: > 0 } channels)
            yield return $"  channels to blame: {CommonestFirst(channels)}";
        if (account.ByReason(Outcome.Repaired) is { Count: > 0 } repaired)
            yield return $"  epochs repaired: {CommonestFirst(repaired)}";
    }
}
