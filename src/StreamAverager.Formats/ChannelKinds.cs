using System.Text.RegularExpressions;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>Tells from a channel's description what is plugged into it.</summary>
public static partial class ChannelKinds
{
    [GeneratedRegex(
        @"AUX|E[CKM]G|GSR|\bEDA\b|RESP|PLET|TEMP(?!ORAL)|ACC|GYR|\bMAG|\bIMU|QUAT|PPG|SPO2|PULSE|COUNT|\bCNT|BATT|VALID"
        + @"|PACK(AGE|ET)|TIME|SAMPLE|INDEX|\bSEQ|INTERPOL|IMPED|QUALITY|RSSI|PHOTO|DIODE|AUDIO|ANALOG|MISC|ERG\d",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherSensor { get; }

    [GeneratedRegex(
        @"TRIG(?!EM)|\bTRG|MARKER|STATUS|\bEVENT|\b(STIM?|STIMULUS|STIMULATIONS?|TTL|DIGITAL)(\b|\d|_)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Codes { get; }

    [GeneratedRegex("E[OCKM]G", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherPotential { get; }

    /// <summary>Whether it carries codes, which no unit applies to whatever its description says.</summary>
    public static bool CarriesCodes(this ChannelInfo channel) =>
        Codes.IsMatch($"{channel.Label} {channel.Type}") || channel.Unit.ToLowerInvariant() is "code" or "codes";

    /// <summary>Whether it is an electrode on the scalp or at the eyes, in microvolts.</summary>
    public static bool IsElectrode(this ChannelInfo channel) =>
        channel.Unit == Units.Microvolts && !channel.CarriesCodes() && !channel.IsOtherSensor();

    /// <summary>Whether its label or type names a counter, a clock or a sensor that is no electrode on the head.</summary>
    public static bool IsOtherSensor(this ChannelInfo channel) => OtherSensor.IsMatch($"{channel.Label} {channel.Type}");

    /// <summary>Whether it is meant to record the eyes.</summary>
    public static bool IsEog(this ChannelInfo channel) =>
        $"{channel.Label} {channel.Type}".Contains("EOG", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it is meant to record the eyes, the heart or a muscle.</summary>
    public static bool IsOtherPotential(this ChannelInfo channel) => OtherPotential.IsMatch($"{channel.Label} {channel.Type}");
}
