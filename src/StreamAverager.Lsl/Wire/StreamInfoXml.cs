using System.Globalization;
using System.Net;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace StreamAverager.Lsl.Wire;

/// <summary>The <c>info</c> document that describes a stream on the wire and in XDF files.</summary>
public static class StreamInfoXml
{
    // Device drivers do put control characters in their descriptions, and liblsl passes them on.
    private static readonly XmlReaderSettings Reading = new() { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };
    private static readonly XmlWriterSettings Writing = new() { OmitXmlDeclaration = true, CheckCharacters = false };

    /// <summary>A stream's <c>info</c> element.</summary>
    public static XElement ToXml(StreamInfo stream) => new(
        "info",
        new XElement("name", stream.Name),
        new XElement("type", stream.Type),
        new XElement("channel_count", stream.ChannelCount),
        new XElement("channel_format", stream.Format.WireName()),
        new XElement("source_id", stream.SourceId),
        new XElement("nominal_srate", stream.Rate),
        new XElement("version", "1.1"),
        new XElement("created_at", stream.CreatedAt),
        new XElement("uid", stream.Uid),
        new XElement("session_id", stream.SessionId),
        new XElement("hostname", stream.Hostname),
        new XElement("v4address", ""),
        new XElement("v4data_port", stream.V4.Data),
        new XElement("v4service_port", stream.V4.Service),
        new XElement("v6address", ""),
        new XElement("v6data_port", stream.V6.Data),
        new XElement("v6service_port", stream.V6.Service),
        new XElement("desc", stream.Description.Attributes(), stream.Description.Nodes()));

    /// <summary>The same as a document.</summary>
    public static string Format(StreamInfo stream)
    {
        var text = new StringBuilder("<?xml version=\"1.0\"?>\n");
        using (var writer = XmlWriter.Create(text, Writing))
            ToXml(stream).Save(writer);
        return text.Append('\n').ToString();
    }

    /// <exception cref="LslException">The document is malformed or past a limit.</exception>
    public static StreamInfo Parse(string xml)
    {
        var info = Load(xml);
        var format = Enum.GetValues<SampleFormat>().FirstOrDefault(format => format.WireName() == Text("channel_format").Trim());
        if (format == default)
            throw new LslException($"The stream's channel_format '{Text("channel_format")}' is not one of LSL's.");

        var channels = (int)Number("channel_count", 1, LslLimits.Channels);
        return new StreamInfo(Text("name"), Text("type"), channels, Number("nominal_srate", 0, 1e12), format)
        {
            SourceId = Text("source_id"),
            Uid = Text("uid"),
            SessionId = Text("session_id"),
            Hostname = Text("hostname"),
            CreatedAt = Number("created_at", double.MinValue, double.MaxValue),
            V4 = new(Port("v4data_port"), Port("v4service_port")),
            V6 = new(Port("v6data_port"), Port("v6service_port")),
            Description = info.Element("desc") ?? new XElement("desc"),
        };

        string Text(string name) => info.Element(name)?.Value ?? "";

        int Port(string name) => (int)Number(name, 0, IPEndPoint.MaxPort);

        double Number(string name, double least, double most) =>
            WireText.TryNumber(Text(name) is "" ? "0" : Text(name), out var number) && number >= least && number <= most
                ? number
                : throw new LslException(string.Create(
                    CultureInfo.InvariantCulture, $"The stream's {name} is '{Text(name)}'; it must be a number from {least} to {most}."));
    }

    private static XElement Load(string xml)
    {
        try
        {
            // A first pass, because the tree's own methods recurse and would overflow the stack on a deep one.
            using (var scout = XmlReader.Create(new StringReader(xml), Reading))
            {
                while (scout.Read())
                {
                    if (scout.Depth > LslLimits.DescriptionDepth)
                        throw new LslException(Invariant($"The description nests deeper than {LslLimits.DescriptionDepth} levels."));
                }
            }

            using var reader = XmlReader.Create(new StringReader(xml), Reading);
            return XElement.Load(reader);
        }
        catch (Exception error) when (error is XmlException or ArgumentException)
        {
            throw new LslException($"The stream's description is not valid XML: {error.Message}", error);
        }
    }
}
