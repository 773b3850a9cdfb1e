using System.Buffers;
using System.Globalization;

namespace StreamAverager.Lsl.Wire;

/// <summary>Both sides of the exchange that starts a feed of samples.</summary>
internal static class FeedHandshake
{
    public const string Command = "LSL:streamfeed", Unsupported = "LSL/110 505 Version not supported";

    private const int Version = 110;

    // What a liblsl inlet asks for by default; it takes an irregular stream for one of 100 Hz.
    private const double BufferSeconds = 360;

    private static readonly string OwnOrder = BitConverter.IsLittleEndian ? "1234" : "4321";

    // Up to 1.15.2, an outlet of text wants the size of its own compiler's std::string, and assumes that if it is told none.
    public static byte[] Request(StreamInfo stream) => WireText.Lines([
        Invariant($"{Command}/{Version} {stream.Uid}"),
        $"Native-Byte-Order: {OwnOrder}",
        "Endian-Performance: 0",
        "Has-IEEE754-Floats: 1",
        "Supports-Subnormals: 1",
        .. stream.Format.Width() is > 0 and var width ? [Invariant($"Value-Size: {width}")] : Array.Empty<string>(),
        Invariant($"Data-Protocol-Version: {Version}"),
        Invariant($"Max-Buffer-Length: {DefaultBuffer(stream)}"),
        "Max-Chunk-Length: 0",
        ""]);

    /// <summary>Reads the outlet's answer and test pattern, and returns the decoder for what follows.</summary>
    public static SampleDecoder ReadAnswer(WireReader wire, StreamInfo stream)
    {
        var status = wire.ReadLine();
        if (WireText.Words(status) is not [['L', 'S', 'L', '/', '1', _, _], "200", ..])
            throw new LslException(status is "" ? "The outlet hung up without answering." : $"The outlet refused: {status}");

        var headers = wire.ReadHeaders();
        if (headers.GetValueOrDefault("UID", stream.Uid) != stream.Uid)
            throw new LslException("Another stream has taken this one's port.");
        if (Number(headers, "Data-Protocol-Version") != Version)
            throw new LslException("The outlet speaks only LSL protocol 1.00. Update its liblsl, or go through the native library.");

        var order = headers.GetValueOrDefault("Byte-Order", "0");
        if (order is not ("0" or "1234" or "4321"))
            throw new LslException($"The outlet sends the unknown byte order {order}.");

        var decoder = new SampleDecoder(wire, stream, swapped: order != "0" && order != OwnOrder);
        TestPattern.Verify(decoder, stream);
        decoder.ForgetStamp();
        return decoder;
    }

    /// <summary>Reads the rest of a client's request. Returns the status to refuse it with, or how many samples to queue for it.</summary>
    public static (string? Refusal, int Buffer) ReadRequest(string command, WireReader wire, StreamInfo stream)
    {
        if (WireText.Words(command[Math.Min(Command.Length, command.Length)..]) is not [['/', '1', _, _], .. var uid])
            return (Unsupported, 0);

        var headers = wire.ReadHeaders();
        if (uid is [var wanted, ..] && wanted != stream.Uid)
            return ("LSL/110 404 Not found", 0);

        var width = stream.Format.Width();
        return Number(headers, "Data-Protocol-Version") < Version || (width > 0 && (Number(headers, "Value-Size") ?? width) != width)
            ? (Unsupported, 0)
            : (null, Number(headers, "Max-Buffer-Length") ?? DefaultBuffer(stream));
    }

    public static ReadOnlyMemory<byte> Answer(StreamInfo stream)
    {
        var answer = new ArrayBufferWriter<byte>();
        answer.Write(WireText.Lines(
            Invariant($"LSL/{Version} 200 OK"),
            $"UID: {stream.Uid}",
            $"Byte-Order: {OwnOrder}",
            "Suppress-Subnormals: 0",
            Invariant($"Data-Protocol-Version: {Version}"),
            ""));
        TestPattern.Write(answer, stream);
        return answer.WrittenMemory;
    }

    private static int DefaultBuffer(StreamInfo stream) => (int)Math.Clamp(BufferSeconds * (stream.Rate > 0 ? stream.Rate : 100), 1, 1e8);

    private static int? Number(Dictionary<string, string> headers, string name) =>
        int.TryParse(headers.GetValueOrDefault(name), CultureInfo.InvariantCulture, out var number) ? number : null;
}
