namespace StreamAverager.Cli;

/// <summary>The options that say at which channels and times a command looks.</summary>
internal sealed class WindowOptions(string aboutChannels)
{
    private readonly Option<string[]> _channels =
        new("--channels") { Description = aboutChannels, HelpName = "C...", AllowMultipleArgumentsPerToken = true };

    public Option<double?> Start { get; } = Limit("--start", "Seconds to the start of the window. By default the epoch's first sample.");

    public Option<double?> End { get; } = Limit("--end", "Seconds to its end. By default the epoch's last sample.");

    public Option[] All => [_channels, Start, End];

    /// <summary>They may have spaces or commas between.</summary>
    public string[] Channels(ParseResult call) =>
        [.. (call.GetValue(_channels) ?? []).SelectMany(word =>
            word.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    private static Option<double?> Limit(string name, string description) =>
        CommonOptions.Number(name, "S", description, null, "a number of seconds", double.IsFinite);
}
