using System.Globalization;
using System.Net;
using System.Text;

namespace StreamAverager.Lsl.Wire;

/// <summary>A question to every outlet in reach, to be answered at <paramref name="ReturnPort"/> if the predicate holds.</summary>
internal sealed record DiscoveryQuery(string Predicate, int ReturnPort, string Id)
{
    public const string Command = "LSL:shortinfo";

    public static DiscoveryQuery? Parse(string text) =>
        text.Split('\n', 3, StringSplitOptions.TrimEntries) is [Command, var predicate, var rest]
        && WireText.Words(rest) is [var portText, { Length: <= 64 } id, ..]
        && int.TryParse(portText, CultureInfo.InvariantCulture, out var port) && port is > 0 and <= IPEndPoint.MaxPort
            ? new(predicate, port, id)
            : null;

    public byte[] ToBytes() => WireText.Lines(Command, Predicate, Invariant($"{ReturnPort} {Id}"));

    public byte[] Reply(string shortInfo) => Encoding.UTF8.GetBytes($"{Id}\r\n{shortInfo}");

    /// <summary>The stream in a reply, or null if it answers another query.</summary>
    public StreamInfo? ParseReply(string text) =>
        text.Split('\n', 2, StringSplitOptions.TrimEntries) is [var id, var xml] && id == Id ? StreamInfoXml.Parse(xml) : null;
}

/// <summary>A question about an outlet's clock, sent at <paramref name="Sent"/> on the asker's.</summary>
internal sealed record ClockProbe(string Wave, double Sent)
{
    private const string Command = "LSL:timedata";

    public static ClockProbe? Parse(string text) =>
        WireText.Words(text) is [Command, { Length: <= 64 } wave, var sent] && WireText.TryNumber(sent, out var time)
            ? new(wave, time)
            : null;

    public byte[] ToBytes() => WireText.Lines(Command, Invariant($"{Wave} {Sent:R}"));

    public byte[] Reply(double received, double answered) =>
        Encoding.UTF8.GetBytes(Invariant($" {Wave} {Sent:R} {received:R} {answered:R}"));

    /// <summary>What a reply that arrived at <paramref name="arrived"/> shows, or null if it answers another probe.</summary>
    public ClockReading? ParseReply(string text, double arrived) =>
        WireText.Words(text) is [var wave, _, var first, var second] && wave == Wave
        && WireText.TryNumber(first, out var received) && WireText.TryNumber(second, out var answered)
            ? new ClockReading(
                Offset: (Sent - received + (arrived - answered)) / 2, RoundTrip: arrived - Sent - (answered - received), Time: arrived)
            : null;
}
