using System.Text;

namespace StreamAverager.Formats;

/// <summary>Opens text as people save it: UTF-8, UTF-16 or Windows-1252, with or without a byte order mark, gzipped or not.</summary>
public static class TextFile
{
    internal static Encoding Windows1252 => field ??= CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The encoding of all that we write.</summary>
    public static Encoding Utf8WithoutMark { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    internal static Encoding Utf8OrWindows1252 => Lsl.Wire.LenientText.Encoding;

    /// <param name="path">The file.</param>
    /// <param name="onCut">Told when a gzip file ends early. Without it, that is a mistake.</param>
    internal static StreamReader Open(string path, Action<string>? onCut = null)
    {
        var detected = InputBytes.StartOf(path, 8) switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw new InputException($"{path} is a workbook or an archive, not text. Save the sheet as CSV, or unpack the file."),
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8OrWindows1252,
        };
        return new StreamReader(new InputBytes(path, onCut), detected, detectEncodingFromByteOrderMarks: true, 16 << 10);
    }

    /// <summary>Reads a whole file, and refuses a longer one.</summary>
    public static string ReadAll(string path, int mostCharacters)
    {
        using var reader = Open(path);
        var (text, block) = (new StringBuilder(), new char[16 << 10]);
        while (reader.Read(block) is > 0 and var length)
        {
            if (text.Append(block, 0, length).Length > mostCharacters)
                throw new InputException(Invariant($"{path} has more than {mostCharacters:N0} characters. Is it the right file?"));
        }

        return text.ToString();
    }
}
