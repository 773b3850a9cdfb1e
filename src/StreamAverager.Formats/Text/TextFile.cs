using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace StreamAverager.Formats;

/// <summary>Opens text as people save it: UTF-8, UTF-16 or Windows-1252, with or without a byte order mark, gzipped or not.</summary>
internal static class TextFile
{
    private const int SampleBytes = 1 << 20;

    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static Encoding Utf8WithoutMark { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    public static StreamReader Open(string path)
    {
        var encoding = EncodingOf(path);
        return new StreamReader(OpenBytes(path), encoding, detectEncodingFromByteOrderMarks: true, 64 << 10);
    }

    public static string ReadAll(string path, int mostCharacters)
    {
        using var reader = Open(path);
        var text = new char[mostCharacters + 1];
        var length = reader.ReadBlock(text);
        return length <= mostCharacters
            ? new string(text, 0, length)
            : throw new InputException(Invariant($"{path} has more than {mostCharacters:N0} characters. Is it the right file?"));
    }

    /// <summary>The file's bytes, unpacked if they are gzipped.</summary>
    public static Stream OpenBytes(string path)
    {
        var file = Files.OpenInput(path);
        if (!file.CanSeek)
        {
            file.Dispose();
            throw new InputException($"{path} is a pipe or a device. Save it as a file first.");
        }

        var zipped = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
        file.Position = 0;
        return zipped ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    private static Encoding EncodingOf(string path)
    {
        using var stream = OpenBytes(path);
        var sample = new byte[SampleBytes];
        try
        {
            var bytes = sample.AsSpan(0, stream.ReadAtLeast(sample, sample.Length, throwOnEndOfStream: false));
            // The sample may end inside a character.
            var whole = bytes.Length < SampleBytes ? bytes : bytes[..Math.Max(bytes.LastIndexOfAnyInRange<byte>(0, 127), 0)];
            return bytes switch
            {
                [not 0, 0, ..] => Encoding.Unicode,
                [0, not 0, ..] => Encoding.BigEndianUnicode,
                _ => Utf8.IsValid(whole) ? Encoding.UTF8 : Windows1252,
            };
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path} is a damaged gzip file.", error);
        }
    }
}
