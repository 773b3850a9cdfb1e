using System.Buffers.Binary;
using System.IO.Hashing;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>The envelope of saved state: a signature, a version, the contents, and an XXH64 checksum of all that. Little-endian.</summary>
internal static class StateFile
{
    public const int CurrentVersion = 2;

    private const int HeaderBytes = 12, ChecksumBytes = 8;

    private static ReadOnlySpan<byte> Signature => "SAVSTATE"u8;

    public static void Write(string path, IEnumerable<ReadOnlyMemory<byte>> contents) => Files.Replace(path, file =>
    {
        var header = new byte[HeaderBytes];
        Signature.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(Signature.Length), CurrentVersion);

        var checksum = new XxHash64();
        foreach (var part in contents.Prepend(header))
        {
            checksum.Append(part.Span);
            file.Write(part.Span);
        }

        file.Write(checksum.GetCurrentHash());
    });

    /// <exception cref="InvalidDataException">The file is not whole, or of a newer version.</exception>
    public static MemoryStream Read(string path, out int version)
    {
        var bytes = File.ReadAllBytes(path);
        if (bytes.Length < HeaderBytes + ChecksumBytes || !bytes.AsSpan().StartsWith(Signature))
            throw new InvalidDataException("it is damaged, or is not a state file");
        if (!XxHash64.Hash(bytes.AsSpan(..^ChecksumBytes)).AsSpan().SequenceEqual(bytes.AsSpan(^ChecksumBytes..)))
            throw new InvalidDataException("it is damaged: its checksum is wrong");
        version = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Signature.Length));
        if (version is < 1 or > CurrentVersion)
            throw new InvalidDataException(Invariant($"it has version {version}, which needs a newer StreamAverager"));
        return new MemoryStream(bytes, HeaderBytes, bytes.Length - HeaderBytes - ChecksumBytes, writable: false);
    }
}
