using System.Text;

namespace StreamAverager.Formats;

/// <summary>Opens text as people save it: UTF-8, UTF-16 or Windows-1252, with or without a byte order mark, gzipped or not.</summary>
public static class TextFile
{
    internal static Encoding Windows1252 => field ??= CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The encoding of all that we write.</summary>
    public static Encoding Utf8WithoutMark { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>UTF-8, in which bytes that cannot be UTF-8 are Windows-1252. The first of them may be anywhere in a long file.</summary>
    internal static Encoding Utf8OrWindows1252 { get; } =
        Encoding.GetEncoding(Encoding.UTF8.CodePage, EncoderFallback.ReplacementFallback, new Windows1252Fallback());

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
        return new StreamReader(new InputBytes(path, onCut), detected, detectEncodingFromByteOrderMarks: true, 64 << 10);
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

    private sealed class Windows1252Fallback : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters();

        private sealed class Characters : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_text, _next) = (Windows1252.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
