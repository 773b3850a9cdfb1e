using System.Text.RegularExpressions;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>Tells from a channel's description what is plugged into it.</summary>
public static partial class ChannelKinds
{
    [GeneratedRegex(@"AUX|E[CKM]G|GSR|RESP|PLET|TEMP|ACC|GYR|PPG|COUNT|BATT|VALID|PACKAGE|TIME|PHOTO|MISC|ERG\d", RegexOptions.IgnoreCase)]
    private static partial Regex OtherSensor { get; }

    /// <summary>Whether it carries codes, which no unit applies to whatever its description says.</summary>
    public static bool CarriesCodes(this ChannelInfo channel) =>
        channel.Type.ToLowerInvariant() is "stim" or "trg" or "trig" or "trigger" or "triggers" or "marker" or "markers" or "status"
        || channel.Label.ToLowerInvariant() is "status" or "trg" or "trig" or "trig1" or "trigger" or "marker" or "markers"
            or "sti 014" or "sti101";

    /// <summary>Whether it is an electrode on the scalp or at the eyes, in microvolts.</summary>
    public static bool IsElectrode(this ChannelInfo channel) =>
        channel.Unit == Units.Microvolts && !channel.CarriesCodes() && !OtherSensor.IsMatch($"{channel.Label} {channel.Type}");

    /// <summary>Whether it is meant to record the eyes.</summary>
    public static bool IsEog(this ChannelInfo channel) =>
        $"{channel.Label} {channel.Type}".Contains("EOG", StringComparison.OrdinalIgnoreCase);
}
