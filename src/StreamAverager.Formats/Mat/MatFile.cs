using System.IO.Compression;
using System.Text;

namespace StreamAverager.Formats;

/// <summary>A little-endian level 5 MAT-file, which MATLAB saves as -v6 or, compressed, as -v7.</summary>
internal static class MatFile
{
    public const int HeaderLength = 128, MostBytes = 500 << 20;

    private static ReadOnlySpan<byte> VersionAndByteOrder => [0, 1, (byte)'I', (byte)'M'];

    /// <exception cref="InvalidDataException">It is not the header of such a file.</exception>
    public static void CheckHeader(ReadOnlySpan<byte> header)
    {
        if (header.Length < HeaderLength || !header.EndsWith(VersionAndByteOrder))
        {
            throw new InvalidDataException(header switch
            {
                [.., 0, 2, (byte)'I', (byte)'M'] => "it is a MAT-file of version 7.3, which is HDF5",
                [.., 1, 0, (byte)'M', (byte)'I'] => "it is a big-endian MAT-file",
                _ => "it is not a level 5 MAT-file",
            });
        }
    }

    /// <summary>Finds a variable; null if the file has none of that name.</summary>
    /// <exception cref="InvalidDataException">The file is of another kind, damaged or too large.</exception>
    public static MatArray? Read(Stream file, string variable)
    {
        var bytes = ReadAll(file);
        CheckHeader(bytes.Span[..Math.Min(bytes.Length, HeaderLength)]);
        for (var (rest, unpacked) = (bytes[HeaderLength..], 0); !rest.IsEmpty;)
        {
            var element = MatElement.Take(ref rest);
            if (element.Type == MatType.Compressed)
            {
                var inner = Unpack(element.Data, MostBytes - unpacked);
                unpacked += inner.Length;
                element = MatElement.Take(ref inner);
            }

            if (new MatArray(element) is var array && array.Name == variable)
                return array;
        }

        return null;
    }

    /// <summary>Writes a compressed file of one variable.</summary>
    public static void Write(Stream file, string name, MatValue value)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest, leaveOpen: true))
            zlib.Write(value.ToBytes(name));

        using var writer = new BinaryWriter(file, Encoding.ASCII, leaveOpen: true);
        writer.Write("MATLAB 5.0 MAT-file, written by StreamAverager".PadRight(HeaderLength - VersionAndByteOrder.Length).AsSpan());
        writer.Write(VersionAndByteOrder);
        writer.Write((int)MatType.Compressed);
        writer.Write((int)packed.Length);
        packed.WriteTo(file);
    }

    private static ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> packed, int mostBytes)
    {
        using var zlib = new ZLibStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
        return ReadAll(zlib, mostBytes);
    }

    // Memory follows the bytes that really come, and not a size that the file states.
    private static ReadOnlyMemory<byte> ReadAll(Stream stream, int mostBytes = MostBytes)
    {
        using var all = new MemoryStream();
        Span<byte> block = stackalloc byte[16 << 10];
        try
        {
            while (stream.Read(block) is > 0 and var length && all.Length <= mostBytes)
                all.Write(block[..length]);
        }
        catch (Exception error) when (stream is ZLibStream && error is IOException or InvalidDataException)
        {
            throw new InvalidDataException("its compressed data is damaged", error);
        }

        return all.Length <= mostBytes
            ? all.GetBuffer().AsMemory(0, (int)all.Length)
            : throw new InvalidDataException(Invariant($"it holds more than {MostBytes >> 20} MB"));
    }
}
