using System.Xml.Linq;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>Describes the streams of a file that was never on LSL, and tells signals from markers.</summary>
public static class RecordedStreams
{
    /// <summary>Far more than any amplifier has, so that a damaged header is refused before memory is set aside.</summary>
    internal const int MostChannels = 1 << 16;

    internal static StreamInfo Signal(string path, double rate, IReadOnlyCollection<ChannelInfo> channels, string type = "EEG") =>
        new StreamInfo(NameOf(path), type, channels.Count, rate, SampleFormat.Double64).WithChannels(channels);

    internal static StreamInfo Markers(string path) => new($"{NameOf(path)}-markers", "Markers", 1, 0, SampleFormat.String);

    /// <summary>A rate that a header gives, if a recording can have it.</summary>
    internal static double CheckRate(double? rate) =>
        rate is >= 1e-6 and <= 1e9 ? rate.Value : throw new InvalidDataException("it has no sampling rate above 0");

    internal static StreamInfo WithBadChannels(this StreamInfo stream, IEnumerable<string> labels) => stream with
    {
        Description = new XElement("desc", stream.Description.Elements(), labels.Select(label => new XElement("bad_channel", label))),
    };

    /// <summary>The labels of the channels that a file marks as bad.</summary>
    public static IReadOnlyList<string> BadChannels(this StreamInfo stream) =>
        [.. stream.Description.Elements("bad_channel").Select(element => element.Value).Distinct()];

    /// <summary>Whether a stream carries events rather than measurements.</summary>
    public static bool IsMarkers(this StreamInfo stream) => stream.Format == SampleFormat.String || stream.Type.ToLowerInvariant() switch
    {
        "marker" or "markers" or "events" => true,
        "eeg" or "erp" or "spectrum" or "matrix" or "features" => false,
        _ => stream.Rate == 0,
    };

    /// <summary>How many of a stream's samples to handle at a time.</summary>
    public static int BlockSamples(this StreamInfo stream) =>
        stream.Format == SampleFormat.String ? 1 : Math.Clamp((32 << 10) / stream.ChannelCount, 1, 1024);

    private static string NameOf(string path) =>
        Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path);
}
