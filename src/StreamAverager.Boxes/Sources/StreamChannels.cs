using Serilog;

namespace StreamAverager.Boxes;

/// <summary>Gives each channel of a stream a label of its own, whatever the description says.</summary>
internal static class StreamChannels
{
    public static ChannelInfo[] Of(StreamInfo stream, ILogger log)
    {
        var described = stream.Channels;
        if (described.Count != stream.ChannelCount && (described.Count > 0 || stream.Rate > 0))
        {
            log.Warning(
                "The stream has {Channels} channels but describes {Described}. Channels without a label go by their number, from 1. "
                + "If some are not EEG, list those that are under 'channels' of a select box",
                stream.ChannelCount, described.Count);
        }

        // Channels that are not described most likely share the unit of those that are.
        var unit = described.Select(channel => channel.Unit).Distinct().ToList() is [var shared] ? shared : "";
        var (channels, taken) = (new ChannelInfo[stream.ChannelCount], new HashSet<string>());
        for (var i = 0; i < channels.Length; i++)
        {
            var channel = i < described.Count ? described[i] : new ChannelInfo("", unit);
            var label = channel.Label is "" ? Invariant($"{i + 1}") : channel.Label;
            while (!taken.Add(label))
            {
                log.Warning("Two channels are called '{Label:l}'. The later is '{Unique:l}'", label, Invariant($"{label}-{i + 1}"));
                label = Invariant($"{label}-{i + 1}");
            }

            channels[i] = channel with { Label = label };
        }

        return channels;
    }
}
