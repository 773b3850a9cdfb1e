namespace StreamAverager.Boxes;

/// <summary>Where a graph takes the channels of one source, by their indices there.</summary>
internal sealed class ChannelRoutes
{
    private readonly ChannelInfo[] _channels;

    public ChannelRoutes(BoxPlan source, ChannelInfo[] channels)
    {
        _channels = channels;
        Follow(source, [.. Enumerable.Range(0, channels.Length)]);
    }

    /// <summary>Those that a trigger box reads.</summary>
    public HashSet<int> Triggers { get; } = [];

    /// <summary>Those that are averaged.</summary>
    public SortedSet<int> Averaged { get; } = [];

    /// <summary>The marker sources at which the signal is cut.</summary>
    public List<BoxPlan> Markers { get; } = [];

    private void Follow(BoxPlan box, int[] present)
    {
        foreach (var reader in box.Readers.Distinct().Where(reader => reader.Inputs[0].From == box))
        {
            try
            {
                Follow(reader, Pass(reader, present));
            }
            catch (SettingException)
            {
                // The channel is a derived one, or else that box will say what is wrong.
            }
        }
    }

    private int[] Pass(BoxPlan box, int[] present)
    {
        var layout = new SignalLayout(Array.ConvertAll(present, channel => _channels[channel]), 0);
        if (box.Averages)
            Averaged.UnionWith(present);
        switch (box.Settings)
        {
            case SelectSettings select:
                return Array.ConvertAll(select.KeptOf(layout), kept => present[kept]);
            case EpochSettings { AlignTo: null } when box.Inputs[1].From.Settings is LslMarkersSettings:
                Markers.Add(box.Inputs[1].From);
                return present;
            case TriggerSettings trigger when present[layout.IndexOf(trigger.Channel, "channel")] is var channel:
                if (trigger.Threshold is null || !IsOnTheBody(_channels[channel]))
                    Triggers.Add(channel);
                return [];
            default:
                return box.Settings is DeriveSettings { Keep: false } ? [] : present;
        }
    }

    // The onsets of a blink or a twitch are meant to be found after the filters.
    private static bool IsOnTheBody(ChannelInfo channel) =>
        channel.IsEog() || ChannelJudge.HasSite(channel)
            || ((string[])["EMG", "ECG", "EKG"]).Any($"{channel.Label} {channel.Type}".ToUpperInvariant().Contains);
}
