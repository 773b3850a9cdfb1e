using System.Net;
using System.Xml.Linq;

namespace StreamAverager.Lsl;

/// <summary>What a stream says about itself.</summary>
/// <param name="Name">The device or program.</param>
/// <param name="Type">The kind of content, such as EEG or Markers.</param>
/// <param name="ChannelCount">Values in each sample.</param>
/// <param name="Rate">Samples per second as declared; 0 for an irregular stream.</param>
/// <param name="Format">How the values are encoded.</param>
public sealed record StreamInfo(string Name, string Type, int ChannelCount, double Rate, SampleFormat Format)
{
    /// <summary>Identifies the source across restarts; may be empty.</summary>
    public string SourceId { get; init; } = "";

    /// <summary>The machine that the stream says it is on. An outlet fills it in when it is empty.</summary>
    public string Hostname { get; init; } = "";

    /// <summary>Identifies one run of one outlet.</summary>
    public string Uid { get; internal init; } = "";

    /// <summary>The free-form <c>desc</c> element. Discovery leaves it empty; an inlet has it whole.</summary>
    public XElement Description { get; init; } = new("desc");

    /// <summary>The channels as <see cref="Description"/> lists them, which may be more or fewer than <see cref="ChannelCount"/>.</summary>
    public IReadOnlyList<ChannelInfo> Channels => [.. Description.Elements("channels").Elements("channel").Select(ChannelInfo.From)];

    /// <summary>Where the stream was found; null for one that was not discovered, or that liblsl found.</summary>
    public IPAddress? Address { get; internal init; }

    /// <summary>What had to be mended in its description, if anything.</summary>
    public string? Warning { get; internal init; }

    /// <summary>Whether the outlet is one of ours, and so sends no <see cref="Farewell"/>.</summary>
    internal bool EndsCleanly { get; init; }

    internal string SessionId { get; init; } = "default";

    internal double CreatedAt { get; init; }

    /// <summary>What liblsl's discovery gave. It holds the stream's address, which liblsl does not let out.</summary>
    internal Native.Api.InfoHandle? Native { get; init; }

    internal OutletPorts V4 { get; init; }

    internal OutletPorts V6 { get; init; }

    /// <summary>A copy whose description lists these channels in the conventional way.</summary>
    public StreamInfo WithChannels(IEnumerable<ChannelInfo> channels) => this with
    {
        Description = new XElement(
            "desc",
            new XElement("channels", channels.Select(channel => channel.ToXml())),
            Description.Elements().Where(element => element.Name != "channels")),
    };

    /// <summary>The stream in one line, for people.</summary>
    public override string ToString() =>
        Invariant($"'{Name}' (type {Type}, {ChannelCount} × {Format.WireName()}, ")
        + (Rate > 0 ? Invariant($"{Rate:0.###} Hz") : "irregular")
        + (SourceId is "" ? "" : $", source_id {SourceId}")
        + (Hostname is "" ? ")" : $", hostname {Hostname})");
}

/// <summary>An outlet's TCP and UDP port in one address family; 0 where it has none.</summary>
internal readonly record struct OutletPorts(int Data, int Service);
