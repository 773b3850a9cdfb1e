using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>The last seconds of a box's signal, thinned for drawing.</summary>
/// <param name="Box">The box that gives it.</param>
/// <param name="Layout">Its channels and rate.</param>
/// <param name="Times">The stamp at which each column begins.</param>
/// <param name="Breaks">The columns that do not follow on from the one before.</param>
/// <param name="Lowest">For each channel, its least value in each column.</param>
/// <param name="Highest">Likewise its greatest.</param>
public sealed record SignalLook(string Box, SignalLayout Layout, double[] Times, int[] Breaks, float[][] Lowest, float[][] Highest)
{
    /// <summary>How far back a look can reach.</summary>
    public const int MostSeconds = 60;

    /// <summary>The markers in that time, once for each of their conditions.</summary>
    public IReadOnlyList<TrialLook> Markers { get; internal init; } = [];
}

/// <summary>The newest trials of one account, since the last reset.</summary>
/// <param name="Box">The box at which the account ends.</param>
/// <param name="Channels">The labels that can be looked at.</param>
/// <param name="Channel">The channel of this look; null while there is no layout.</param>
/// <param name="Times">The seconds from the marker of each value of a trial.</param>
/// <param name="Trials">Oldest first.</param>
/// <param name="Limits">The limits that they were held against, each with its box.</param>
/// <param name="Age">The seconds since the newest was kept or lost.</param>
public sealed record TrialsLook(
    string Box,
    IReadOnlyList<string> Channels,
    ChannelInfo? Channel,
    double[] Times,
    IReadOnlyList<TrialLook> Trials,
    IReadOnlyList<(string Box, Limit Limit)> Limits,
    double? Age);

/// <summary>A marker, and what became of it in one condition. What does not apply is null.</summary>
/// <param name="Time">Its stamp.</param>
/// <param name="Code">Its code.</param>
/// <param name="Fate">averaged, rejected, dropped, unmatched or waiting; null where no box cuts epochs.</param>
public sealed record TrialLook(double Time, string Code, string? Fate)
{
    /// <summary>The condition's name.</summary>
    public string? Condition { get; internal init; }

    /// <summary>Why it was rejected or dropped.</summary>
    public string? Reason { get; internal init; }

    /// <summary>The channel that was worst.</summary>
    public string? Channel { get; internal init; }

    /// <summary>The stamp at which its epoch begins.</summary>
    public double? Start { get; internal init; }

    /// <summary>The stamp at which it ends.</summary>
    public double? End { get; internal init; }

    /// <summary>Its place among the trials, from 1.</summary>
    public long? Number { get; internal init; }

    /// <summary>One channel of its epoch, if someone was looking when it came.</summary>
    public float[]? Values { get; internal init; }
}
