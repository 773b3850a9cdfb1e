using System.Buffers;
using System.Text.Unicode;

namespace StreamAverager.Formats;

/// <summary>Notices text in a code page other than the Western one, which no reader can tell apart from it for certain.</summary>
public static class CodePage
{
    private const int BlockBytes = 64 << 10, LongestShown = 40;

    private static readonly SearchValues<byte> Separators = SearchValues.Create("\t\n\r ,;\"=:"u8);

    /// <summary>A warning if a file is not UTF-8, and has a word that makes no sense as Windows-1252. Else null.</summary>
    public static string? DoubtAbout(string path)
    {
        using var file = new InputBytes(path, onCut: _ => { });
        var (block, kept) = (new byte[BlockBytes], 0);
        while (kept + file.ReadAtLeast(block.AsSpan(kept), BlockBytes - kept, throwOnEndOfStream: false) is > 0 and var length)
        {
            var bytes = block.AsSpan(0, length);

            // UTF-16 has a mark or zeros, and so has what is no text at all.
            if (file.Position == length
                && (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || bytes[..Math.Min(length, 64)].Contains((byte)0)))
                return null;
            var whole = length == BlockBytes && bytes.LastIndexOfAny(Separators) is >= 0 and var last ? last + 1 : length;
            if (!Utf8.IsValid(bytes[..whole]) && OddWord(bytes[..whole]) is { } word)
            {
                return $"{path} is not UTF-8, and was read as Windows-1252, which gives words such as '{word}'. "
                    + "If that is wrong, save the file as UTF-8.";
            }

            bytes[whole..].CopyTo(block);
            kept = length - whole;
        }

        return null;
    }

    private static string? OddWord(ReadOnlySpan<byte> text)
    {
        foreach (var range in text.SplitAny(Separators))
        {
            if (!Utf8.IsValid(text[range]) && IsOdd(TextFile.Windows1252.GetString(text[range])))
                return TextFile.Utf8OrWindows1252.GetString(text[range]) is var word && word.Length > LongestShown
                    ? word[..LongestShown]
                    : word;
        }

        return null;
    }

    // A Western word has a few accents among plain letters. Other scripts give runs of them, or signs mixed with letters.
    private static bool IsOdd(string word)
    {
        var marks = string.Concat(word.Select(character => character switch
        {
            _ when char.IsAscii(character) || "\u00A0\u00B0\u00B2\u00B3\u00B5\u00AB\u00BB".Contains(character) => '.',
            (>= '\u00C0' and <= '\u017E') and not ('\u00D7' or '\u00F7') => 'a',
            _ => '!',
        }));
        var foreign = marks.Count(mark => mark != '.');
        return foreign >= 2 && (foreign == word.Length || marks.Replace('!', 'a').Contains("aaa", StringComparison.Ordinal)
            || (marks.Contains('!') && 2 * foreign >= word.Length));
    }
}
