using System.Buffers.Binary;
using System.Numerics;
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
        rest = rest[Math.Min(element.Type == MatType.Compressed ? end : Padded(end), rest.Length)..];
        return element;
    }

    public static int Padded(int length) => (length + 7) & ~7;

    public double[] ToNumbers() => Type switch
    {
        MatType.Int8 => Widen<sbyte>(),
        MatType.UInt8 => Widen<byte>(),
        MatType.Int16 => Widen<short>(),
        MatType.UInt16 => Widen<ushort>(),
        MatType.Int32 => Widen<int>(),
        MatType.UInt32 => Widen<uint>(),
        MatType.Int64 => Widen<long>(),
        MatType.UInt64 => Widen<ulong>(),
        MatType.Single => Widen<float>(),
        MatType.Double => Widen<double>(),
        _ => throw new InvalidDataException("an array of numbers holds something else"),
    };

    public string ToText() => Type switch
    {
        MatType.Int8 or MatType.UInt8 or MatType.Utf8 => Encoding.UTF8.GetString(Data.Span),
        MatType.UInt16 or MatType.Utf16 => Encoding.Unicode.GetString(Data.Span),
        MatType.Utf32 => Encoding.UTF32.GetString(Data.Span),
        _ => throw new InvalidDataException("an array of text holds something else"),
    };

    private double[] Widen<T>() where T : struct, INumber<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(Data.Span);
        var numbers = stored.Length <= MostNumbers
            ? new double[stored.Length]
            : throw new InvalidDataException(Invariant($"an array has more than {MostNumbers:N0} numbers"));
        for (var i = 0; i < numbers.Length; i++)
            numbers[i] = double.CreateTruncating(stored[i]);
        return numbers;
    }
}
