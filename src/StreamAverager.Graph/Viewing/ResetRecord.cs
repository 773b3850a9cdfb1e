namespace StreamAverager.Graph;

/// <summary>The accounts as they stood at a reset, so that the page can count from there while the run's totals go on.</summary>
/// <param name="Number">How many resets the monitor has made.</param>
/// <param name="Accounts">The accounts at the last of them.</param>
internal sealed record ResetRecord(int Number, IReadOnlyList<Account> Accounts)
{
    /// <summary>What has been counted since. A marker that was waiting at the reset belongs to the time after it.</summary>
    public Account CountedSince(Account now)
    {
        if (Accounts.FirstOrDefault(then => (then.From, then.To) == (now.From, now.To)) is not { } earlier)
            return now;
        var settled = earlier.Entries
            .Select(entry => entry.Outcome == Outcome.Waiting ? new TallyEntry(Outcome.Received, "", "", -entry.Count) : entry);
        return now.Since(earlier with { Entries = [.. settled] });
    }
}
