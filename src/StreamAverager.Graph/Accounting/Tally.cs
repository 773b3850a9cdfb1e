namespace StreamAverager.Graph;

/// <summary>What can be counted about a marker or an epoch at one box. Saved state holds these by number, so add only at the end.</summary>
public enum Outcome
{
    /// <summary>A marker came to a box that cuts epochs; for a box that needs none, an epoch began.</summary>
    Received,

    /// <summary>A marker fed one more condition than its first.</summary>
    Repeated,

    /// <summary>A marker belongs to no condition.</summary>
    Unmatched,

    /// <summary>A marker's samples, or a neighbour that it needs, have not come yet.</summary>
    Waiting,

    /// <summary>No whole epoch could be made.</summary>
    Dropped,

    /// <summary>An epoch was turned away because its data is bad.</summary>
    Rejected,

    /// <summary>A matrix came to the box.</summary>
    Arrived,

    /// <summary>The channel named as the reason caused a rejection.</summary>
    Blamed,

    /// <summary>The channel named as the reason was rebuilt in an epoch.</summary>
    Repaired,
}

/// <summary>One box's counters.</summary>
internal sealed class Tally
{
    private readonly Dictionary<(Outcome Outcome, string Condition, string Reason), long> _counts = [];

    public IEnumerable<TallyEntry> Entries =>
        _counts
            .Where(pair => pair.Value != 0)
            .Select(pair => new TallyEntry(pair.Key.Outcome, pair.Key.Condition, pair.Key.Reason, pair.Value));

    /// <summary>The last fate that was counted here.</summary>
    public (Outcome Fate, string Reason, string Channel)? Latest { get; set; }

    public void Add(Outcome outcome, string condition = "", string reason = "", long count = 1)
    {
        _counts[(outcome, condition, reason)] = _counts.GetValueOrDefault((outcome, condition, reason)) + count;
        if (outcome is Outcome.Arrived or Outcome.Rejected or Outcome.Dropped or Outcome.Unmatched)
            Latest = (outcome, reason, "");
        else if (outcome == Outcome.Blamed && Latest is { } latest)
            Latest = latest with { Channel = reason };
    }
}

internal readonly record struct TallyEntry(Outcome Outcome, string Condition, string Reason, long Count)
{
    public static TallyEntry Read(BinaryReader reader) =>
        new((Outcome)reader.ReadByte(), reader.ReadString(), reader.ReadString(), reader.ReadInt64());

    public void Save(BinaryWriter writer)
    {
        writer.Write((byte)Outcome);
        writer.Write(Condition);
        writer.Write(Reason);
        writer.Write(Count);
    }
}
