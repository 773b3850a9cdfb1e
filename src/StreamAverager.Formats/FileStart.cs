using System.Text;

namespace StreamAverager.Formats;

/// <summary>A file's name and first bytes, by which a format knows its own.</summary>
internal sealed class FileStart(string path)
{
    private readonly byte[] _bytes = InputBytes.StartOf(path, 128);

    public string Path => path;

    /// <summary>In lower case, and without a .gz after it.</summary>
    public string Extension { get; } = ExtensionOf(path);

    /// <summary>Unpacked, if the file is gzipped.</summary>
    public ReadOnlySpan<byte> Bytes => _bytes;

    /// <summary>The same as text, without a byte order mark.</summary>
    public string Text => Encoding.UTF8.GetString(_bytes).Replace("\0", "").TrimStart('\uFEFF', '\uFFFD');

    public bool IsFif => Bytes.StartsWith(FifFile.Magic);

    public bool IsMat => Bytes.StartsWith("MATLAB "u8);

    public bool IsHdf5Mat => IsMat && Bytes is [.., 0, 2, (byte)'I', (byte)'M'];

    public static string ExtensionOf(string path) =>
        System.IO.Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToLowerInvariant();
}
