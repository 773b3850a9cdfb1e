using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace StreamAverager.Lsl.Wire;

/// <summary>Writes samples as protocol 1.10 has them, in this machine's byte order.</summary>
internal static class SampleEncoder
{
    /// <summary>The tag of a sample whose stamp is the one before plus <see cref="Step"/>.</summary>
    public const byte Deduced = 1;

    /// <summary>The tag of a sample that carries its stamp.</summary>
    public const byte Stamped = 2;

    public static double Step(StreamInfo stream) => stream.Rate > 0 ? 1 / stream.Rate : 0;

    public static void Write<T>(IBufferWriter<byte> output, StreamInfo stream, ReadOnlySpan<T> values, ReadOnlySpan<double> stamps)
        where T : unmanaged, INumberBase<T>
    {
        var (channels, step) = (stream.ChannelCount, Step(stream));
        var width = channels * stream.Format.Width();
        var bytes = output.GetSpan(checked(stamps.Length * (1 + sizeof(double) + width)));
        var at = 0;
        for (var i = 0; i < stamps.Length; i++)
        {
            // The first stamp is always sent, because the consumer may not have had the chunk before.
            if (i > 0 && stamps[i] == stamps[i - 1] + step)
                bytes[at++] = Deduced;
            else
                at += WriteStamp(bytes[at..], stamps[i]);
            SampleValues.Pack(values.Slice(i * channels, channels), stream.Format, bytes.Slice(at, width));
            at += width;
        }

        output.Advance(at);
    }

    public static void WriteText(IBufferWriter<byte> output, ReadOnlySpan<string> values, double stamp)
    {
        output.Advance(WriteStamp(output.GetSpan(1 + sizeof(double)), stamp));
        foreach (var text in values)
        {
            var length = Encoding.UTF8.GetByteCount(text);
            var width = length <= byte.MaxValue ? 1 : sizeof(int);
            var bytes = output.GetSpan(1 + width + length);
            bytes[0] = (byte)width;
            if (width == 1)
                bytes[1] = (byte)length;
            else
                MemoryMarshal.Write(bytes[1..], length);
            output.Advance(1 + width + Encoding.UTF8.GetBytes(text, bytes[(1 + width)..]));
        }
    }

    private static int WriteStamp(Span<byte> bytes, double stamp)
    {
        bytes[0] = Stamped;
        MemoryMarshal.Write(bytes[1..], stamp);
        return 1 + sizeof(double);
    }
}
