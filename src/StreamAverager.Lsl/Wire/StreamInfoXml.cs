using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace StreamAverager.Lsl.Wire;

/// <summary>The <c>info</c> document that describes a stream on the wire and in XDF files.</summary>
public static partial class StreamInfoXml
{
    // liblsl reads the version in its process's locale. With a decimal comma 1.1 would be 1, and it would ask for the old protocol.
    private const string WireVersion = "11e-1";

    // Device drivers do put control characters in their descriptions, and liblsl passes them on.
    private static readonly XmlReaderSettings Reading = new() { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };
    private static readonly XmlWriterSettings Writing = new() { OmitXmlDeclaration = true, CheckCharacters = false };

    // liblsl's descriptions have no attributes, so all of such a tag is its name.
    [GeneratedRegex("""<(/?)([^<>"?!][^<>"]*?)( ?/)?>""", RegexOptions.NonBacktracking)]
    private static partial Regex Tag { get; }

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
    public static string Format(StreamInfo stream) => Write(ToXml(stream));

    /// <exception cref="LslException">The document is malformed or past a limit.</exception>
    public static StreamInfo Parse(string xml)
    {
        var (info, warning) = LoadOrMend(xml);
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
            Warning = warning,
            EndsCleanly = Text("version") == WireVersion,
        };

        string Text(string name) => info.Element(name)?.Value ?? "";

        int Port(string name) => (int)Number(name, 0, IPEndPoint.MaxPort);

        double Number(string name, double least, double most) =>
            WireText.TryNumber(Text(name) is "" ? "0" : Text(name), out var number) && number >= least && number <= most
                ? number
                : throw new LslException(string.Create(
                    CultureInfo.InvariantCulture, $"The stream's {name} is '{Text(name)}'; it must be a number from {least} to {most}."));
    }

    internal static string FormatForWire(StreamInfo stream)
    {
        var info = ToXml(stream);
        info.SetElementValue("version", WireVersion);
        return Write(info);
    }

    private static string Write(XElement info)
    {
        var text = new StringBuilder("<?xml version=\"1.0\"?>\n");
        using (var writer = XmlWriter.Create(text, Writing))
            info.Save(writer);
        return text.Append('\n').ToString();
    }

    // liblsl writes any element name that a program gives it, such as "serial number".
    private static (XElement Info, string? Warning) LoadOrMend(string xml)
    {
        try
        {
            return (Load(xml), null);
        }
        catch (LslException error) when (error.InnerException is not null)
        {
            var mended = Tag.Replace(xml, tag => $"<{tag.Groups[1]}{XmlConvert.EncodeLocalName(tag.Groups[2].Value)}{tag.Groups[3]}>");
            try
            {
                return (Load(mended), "The stream's description has element names that XML forbids. They are read under escaped names.");
            }
            catch (LslException) when (Between(mended, "<desc>", "</desc>") is { } description)
            {
                var channels = $"<desc>{Between(description, "<channels>", "</channels>")}</desc>";
                return (Load(mended.Replace(description, channels, StringComparison.Ordinal)),
                    "The stream's description is not valid XML, so only its channels are read.");
            }
        }

        static string? Between(string text, string open, string close) =>
            (text.IndexOf(open, StringComparison.Ordinal), text.LastIndexOf(close, StringComparison.Ordinal)) is ( >= 0 and var from,
                var to)
            && to > from ? text[from..(to + close.Length)] : null;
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
