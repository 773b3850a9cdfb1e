using System.Buffers.Binary;
using System.Runtime.InteropServices;
using StreamAverager.Lsl;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Formats;

/// <summary>Numbers as binary files hold them.</summary>
internal static class StoredNumbers
{
    /// <summary>Leaves the bytes in this machine's order.</summary>
    public static void Decode(Span<byte> bytes, SampleFormat format, bool isBigEndian, Span<double> values)
    {
        if (isBigEndian)
            Reverse(bytes, format.Width());
        SampleValues.Unpack(bytes, format, values);
    }

    /// <summary>Turns round each number of a width.</summary>
    public static void Reverse(Span<byte> bytes, int width)
    {
        if (width == sizeof(short))
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(bytes), MemoryMarshal.Cast<byte, short>(bytes));
        else if (width == sizeof(int))
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(bytes), MemoryMarshal.Cast<byte, int>(bytes));
        else if (width == sizeof(long))
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(bytes), MemoryMarshal.Cast<byte, long>(bytes));
    }
}
