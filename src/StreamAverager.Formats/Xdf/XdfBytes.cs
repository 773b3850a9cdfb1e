using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace StreamAverager.Formats;

/// <summary>Appends the parts of an XDF file to a buffer.</summary>
public static partial class XdfBytes
{
    /// <summary>The bytes that <see cref="WriteCount"/> takes for a count that may be above 255.</summary>
    internal const int WideCountBytes = 1 + sizeof(uint);

    /// <summary>Begins a file, and says if its chunks will be in the order in which their samples arrived.</summary>
    public static void WriteFileHeader(this IBufferWriter<byte> output, DateTimeOffset now, bool isInArrivalOrder = false)
    {
        output.Write(XdfChunks.Magic);
        var info = new XElement(
            "info",
            new XElement("version", "1.0"),
            new XElement("datetime", now.ToString("yyyy-MM-ddTHH:mm:ssK", CultureInfo.InvariantCulture)),
            new XElement("writer", "StreamAverager"),
            XElement.Parse(XdfSurvey.HeldOffsets),
            isInArrivalOrder ? XElement.Parse(XdfSurvey.ArrivalOrder) : null);
        output.WriteXml(XdfTag.FileHeader, stream: null, info);
    }

    /// <summary>Marks a place from which a reader can go on after damage.</summary>
    public static void WriteBoundary(this IBufferWriter<byte> output)
    {
        output.BeginChunk(XdfTag.Boundary, stream: null, XdfChunks.Boundary.Length);
        output.Write(XdfChunks.Boundary);
    }

    internal static void WriteXml(this IBufferWriter<byte> output, XdfTag tag, uint? stream, XElement info)
    {
        var text = new StringBuilder("<?xml version=\"1.0\"?>");
        using (var writer = XmlWriter.Create(text, new() { OmitXmlDeclaration = true, CheckCharacters = false }))
            info.Save(writer);

        // Drivers put control characters in their descriptions, and other programs' XML parsers would refuse the whole file for one.
        var bytes = Encoding.UTF8.GetBytes(ControlCharacter().Replace(text.ToString(), "?"));
        output.BeginChunk(tag, stream, bytes.Length);
        output.Write(bytes);
    }

    /// <summary>Writes what comes before a chunk's content, which must follow.</summary>
    internal static void BeginChunk(this IBufferWriter<byte> output, XdfTag tag, uint? stream, int contentBytes)
    {
        output.WriteCount(sizeof(ushort) + (stream is null ? 0 : sizeof(uint)) + contentBytes);
        BinaryPrimitives.WriteUInt16LittleEndian(output.Reserve(sizeof(ushort)), (ushort)tag);
        if (stream is { } id)
            BinaryPrimitives.WriteUInt32LittleEndian(output.Reserve(sizeof(uint)), id);
    }

    internal static void WriteCount(this IBufferWriter<byte> output, int count, bool wide = false)
    {
        if (count <= byte.MaxValue && !wide)
        {
            output.Write<byte>([1, (byte)count]);
            return;
        }

        output.Write<byte>([sizeof(uint)]);
        BinaryPrimitives.WriteInt32LittleEndian(output.Reserve(sizeof(uint)), count);
    }

    internal static void WriteDouble(this IBufferWriter<byte> output, double value) =>
        BinaryPrimitives.WriteDoubleLittleEndian(output.Reserve(sizeof(double)), value);

    /// <summary>Bytes that count as written, to be filled before the next write.</summary>
    internal static Span<byte> Reserve(this IBufferWriter<byte> output, int count)
    {
        var bytes = output.GetSpan(count)[..count];
        output.Advance(count);
        return bytes;
    }

    [GeneratedRegex("&#x(?:[0-8BCEF]|1[0-9A-F]|FFF[EF]);")]
    private static partial Regex ControlCharacter();
}
