namespace StreamAverager.Monitor;

/// <summary>One entry of /api/channels.</summary>
internal sealed record ChannelView(string Box, string Label, string State, double Rms, double Mains, bool Judged, ScalpPoint? Position)
{
    public static IEnumerable<ChannelView> AllOf(SourceStatus source, LocsFile? locs) => source.Electrodes.Zip(
        Montage.Of([.. source.Electrodes.Select(electrode => electrode.Label)], locs, source.Stream).Positions,
        (electrode, position) => new ChannelView(
            source.Box, electrode.Label, Spelling.Snake(electrode.State), electrode.Rms, electrode.Mains, electrode.IsJudged, position));
}

/// <summary>The answer to /api/signal.</summary>
internal sealed record SignalView(
    string Box,
    double Rate,
    string Unit,
    IReadOnlyList<string> Channels,
    Series Times,
    int[] Breaks,
    float[][] Min,
    float[][] Max,
    IReadOnlyList<MarkerView> Markers)
{
    public static SignalView Of(SignalLook look) => new(
        look.Box,
        look.Layout.Rate,
        look.Layout.Channels.CountBy(channel => channel.Unit).MaxBy(unit => unit.Value).Key,
        [.. look.Layout.Labels],
        new Series(look.Times),
        look.Breaks,
        look.Lowest,
        look.Highest,
        [.. look.Markers.Select(m => new MarkerView(m.Time, m.Code, m.Condition, m.Fate, m.Reason, m.Channel, m.Start, m.End))]);
}

internal sealed record MarkerView(
    double Time, string Code, string? Condition, string? Fate, string? Reason, string? Channel, double? Start, double? End);

/// <summary>The answer to /api/trials.</summary>
internal sealed record SingleTrialsView(
    string Box,
    string? Channel,
    string? Unit,
    IReadOnlyList<string> Channels,
    double[] Times,
    double? Age,
    IReadOnlyList<TrialLook> Trials,
    IReadOnlyList<LimitView> Limits)
{
    public static SingleTrialsView Of(TrialsLook look) => new(
        look.Box, look.Channel?.Label, look.Channel?.Unit, look.Channels, look.Times, look.Age, look.Trials,
        [.. look.Limits.Select(each => LimitView.Of(each.Box, each.Limit))]);
}
