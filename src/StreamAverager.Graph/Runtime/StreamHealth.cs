using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>How a source's stream is doing. The pipeline's thread owns it; others get a copy.</summary>
public sealed record StreamHealth
{
    /// <summary>Whether it is there now.</summary>
    public bool IsConnected { get; internal set; }

    /// <summary>How many have come.</summary>
    public long Samples { get; private set; }

    /// <summary>The rate that the stamps show.</summary>
    public double? MeasuredRate { get; set; }

    /// <summary>Gaps and leaps in the stamps.</summary>
    public long Gaps { get; set; }

    /// <summary>How often the stream has been lost and found again. What it sent meanwhile cannot be counted.</summary>
    public long Reconnections { get; internal set; }

    /// <summary>The seconds that are added to the sender's stamps.</summary>
    public double ClockOffset { get; private set; }

    /// <summary>Seconds from the stamp of the newest sample until the pipeline took it up; null offline.</summary>
    public double? Lag { get; private set; }

    internal void Note(in RawBlock chunk)
    {
        Samples += chunk.Count;
        ClockOffset = chunk.ClockOffset;
        if (chunk is { Count: > 0, ArrivedAt: not null } && LslClock.Now - chunk.TimeOf(chunk.Count - 1) is var lag)
            Lag = double.IsFinite(lag) ? lag : null;
    }
}
