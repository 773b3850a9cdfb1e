using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Text;

namespace StreamAverager.Formats;

/// <summary>A tagged run of bytes, the unit of which a level 5 MAT-file is made.</summary>
internal readonly record struct MatElement(MatType Type, ReadOnlyMemory<byte> Data)
{
    public const int TagLength = 8;

    // Numbers are stored in as little as a byte each, and take eight once read.
    private const int MostNumbers = 1 << 26;

    /// <summary>Takes the next element off the front of <paramref name="rest"/>.</summary>
    /// <exception cref="InvalidDataException">It does not fit in there.</exception>
    public static MatElement Take(ref ReadOnlyMemory<byte> rest)
    {
        if (rest.Length < TagLength)
            throw new InvalidDataException("it is cut short");

        // Up to four bytes may share a tag with their length.
        var first = BinaryPrimitives.ReadUInt32LittleEndian(rest.Span);
        var (start, length) = first >> 16 > 0 ? (4, first >> 16) : (TagLength, BinaryPrimitives.ReadUInt32LittleEndian(rest.Span[4..]));
        if (length > (start == 4 ? 4 : rest.Length - start))
            throw new InvalidDataException("it is cut short");

        var element = new MatElement((MatType)(first & 0xFFFF), rest.Slice(start, (int)length));
        var end = start + (int)length;
        rest = rest[(int)Math.Min(element.Type == MatType.Compressed ? end : Padded(end), rest.Length)..];
        return element;
    }

    public static long Padded(long length) => (length + 7) & ~7L;

    public static int WidthOf(MatType type) => type switch
    {
        MatType.Int8 or MatType.UInt8 => 1,
        MatType.Int16 or MatType.UInt16 => 2,
        MatType.Int32 or MatType.UInt32 or MatType.Single => 4,
        MatType.Int64 or MatType.UInt64 or MatType.Double => 8,
        _ => throw new InvalidDataException("an array of numbers holds something else"),
    };

    /// <summary>Reads stored numbers of a type.</summary>
    public static void Widen(MatType type, ReadOnlySpan<byte> bytes, Span<double> numbers)
    {
        switch (type)
        {
            case MatType.Int8: Widen<sbyte>(bytes, numbers); break;
            case MatType.UInt8: Widen<byte>(bytes, numbers); break;
            case MatType.Int16: Widen<short>(bytes, numbers); break;
            case MatType.UInt16: Widen<ushort>(bytes, numbers); break;
            case MatType.Int32: Widen<int>(bytes, numbers); break;
            case MatType.UInt32: Widen<uint>(bytes, numbers); break;
            case MatType.Int64: Widen<long>(bytes, numbers); break;
            case MatType.UInt64: Widen<ulong>(bytes, numbers); break;
            case MatType.Single: Widen<float>(bytes, numbers); break;
            default: Widen<double>(bytes, numbers); break;
        }
    }

    public double[] ToNumbers()
    {
        var numbers = Data.Length / WidthOf(Type) is <= MostNumbers and var count
            ? new double[count]
            : throw new InvalidDataException(Invariant($"an array has more than {MostNumbers:N0} numbers"));
        Widen(Type, Data.Span, numbers);
        return numbers;
    }

    public string ToText() => Type switch
    {
        MatType.Int8 or MatType.UInt8 or MatType.Utf8 => Encoding.UTF8.GetString(Data.Span),
        MatType.UInt16 or MatType.Utf16 => Encoding.Unicode.GetString(Data.Span),
        MatType.Utf32 => Encoding.UTF32.GetString(Data.Span),
        _ => throw new InvalidDataException("an array of text holds something else"),
    };

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> numbers) where T : struct, INumber<T> =>
        TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, T>(bytes), numbers);
}
