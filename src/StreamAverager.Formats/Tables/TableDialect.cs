using System.Buffers;

namespace StreamAverager.Formats;

/// <summary>How a table was saved, as its first lines show.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="LinesAbove">How many title, comment and empty lines come before the header.</param>
/// <param name="DecimalComma">Whether one and a half is 1,5.</param>
internal sealed record TableDialect(char Separator, int LinesAbove, bool DecimalComma)
{
    private const int SampleCharacters = 256 << 10, StepCharacters = 8 << 10, SampleLines = 400;

    /// <param name="lines">The table's <see cref="Sample"/>.</param>
    public static TableDialect Of(List<string> lines)
    {
        // The true separator cuts the most lines into equally many cells. A comma comes last, since it may be a decimal mark.
        var (separator, width, agreeing) = (',', 1, 0);
        foreach (var candidate in "\t;,")
        {
            if (CommonestWidth(lines, candidate) is var common && common.Lines > agreeing)
                (separator, width, agreeing) = (candidate, common.Width, common.Lines);
        }

        var header = HeaderOf(lines, separator, width);
        var mayHoldCommas = separator != ',' || lines.Exists(line => line.Contains('"'));
        return new(separator, header, mayHoldCommas && UsesDecimalComma(lines.Skip(header + 1), separator));
    }

    /// <summary>Whether the mark in a number such as 1,234 or 1.234 could just as well separate thousands.</summary>
    public static bool CouldBeGrouped(ReadOnlySpan<char> cell) =>
        cell.TrimStart("+-") is [>= '1' and <= '9', ..] and [.., ',' or '.', _, _, _] and { Length: <= 7 } digits
        && !digits[^3..].ContainsAnyExceptInRange('0', '9');

    public static List<string> Sample(string path)
    {
        using var reader = TextFile.Open(path, onCut: _ => { });
        using var buffer = MemoryPool<char>.Shared.Rent(SampleCharacters);
        var (length, breaks) = (0, 0);
        while (breaks <= SampleLines
            && reader.Read(buffer.Memory.Span[length..Math.Min(length + StepCharacters, SampleCharacters)]) is > 0 and var read)
        {
            (breaks, length) = (breaks + buffer.Memory.Span.Slice(length, read).Count('\n'), length + read);
        }

        var text = buffer.Memory.Span[..length];
        if (text[..Math.Min(text.Length, 64)].Contains('\0'))
            throw new InputException($"{path} is not a text file.");
        if (text.Length == SampleCharacters && text.LastIndexOfAny('\r', '\n') is > 0 and var lastBreak)
            text = text[..lastBreak];

        var lines = new List<string>();
        using var whole = new StringReader(text.ToString());
        while (lines.Count < SampleLines && whole.ReadLine() is { } line)
            lines.Add(line);
        return lines;
    }

    private static (int Width, int Lines) CommonestWidth(List<string> lines, char separator)
    {
        var counts = new Dictionary<int, int>();
        var best = (Width: 1, Lines: 0);
        foreach (var line in lines)
        {
            var width = line.Contains('"') ? Cells(line, separator).Count : line.AsSpan().Count(separator) + 1;
            if (width < 2 || line.StartsWith('#'))
                continue;
            var count = counts[width] = counts.GetValueOrDefault(width) + 1;
            if (count > best.Lines || (count == best.Lines && width > best.Width))
                best = (width, count);
        }

        return best;
    }

    public static List<string> Cells(string line, char separator)
    {
        if (!line.Contains('"'))
            return [.. line.Split(separator, StringSplitOptions.TrimEntries)];

        var (cells, start, isQuoted) = (new List<string>(), 0, false);
        for (var i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (line[i] == separator && !isQuoted))
            {
                cells.Add(line.AsSpan(start..i).Trim().Trim('"').ToString());
                start = i + 1;
            }
            else if (line[i] == '"')
            {
                isQuoted = !isQuoted;
            }
        }

        return cells;
    }

    private static int HeaderOf(List<string> lines, char separator, int width)
    {
        // A spreadsheet pads a title with empty cells to the table's width.
        var first = lines.FindIndex(line =>
            Cells(line, separator) is var row && row.Count == width && !IsComment(row) && 2 * Filled(row) > Math.Min(width, 3));
        if (first < 0)
            return Math.Max(lines.FindIndex(HasAny), 0);

        while (first + 1 < lines.Count && Filled(Row(first + 1)) > Filled(Row(first)) + 1 && !Row(first + 1).Exists(IsNumber))
            first++;

        // If that is data already, the header is written as a comment, as NumPy does, or has another width, which reading will report.
        var above = first == 0 ? -1 : lines.FindLastIndex(first - 1, HasAny);
        var isData = Row(first).Exists(IsNumber) && (first + 1 == lines.Count
            || Row(first).Zip(Row(first + 1)).All(pair => IsNumber(pair.First) || !IsNumber(pair.Second) || pair.First is ""));
        // A recorder may add its marker column only at the first marker.
        while (isData && above > 0 && Row(above).Count == width - 1 && Row(above).Exists(IsNumber) && Row(above - 1).Count == width - 1)
            above--;
        // R heads its row names with an empty cell.
        return isData && above >= 0 && (Filled(Row(above)) > 1 || Row(above) is ["", _]) ? above : first;

        List<string> Row(int line) => Cells(lines[line], separator);

        bool HasAny(string line) => Filled(Cells(line, separator)) > 0;

        static bool IsComment(List<string> row) => row[0] is ['#', _, ..] or ['%' or '/', ' ' or '/', ..];

        static int Filled(List<string> row) => row.Count(cell => cell is not "");

        static bool IsNumber(string cell) => cell is not "" && Numbers.WithEitherMark(cell) is not null;
    }

    private static bool UsesDecimalComma(IEnumerable<string> lines, char separator)
    {
        var (commas, points, doubtfulCommas) = (0, 0, 0);
        foreach (var line in lines)
        {
            foreach (var cell in Cells(line, separator))
            {
                var mark = cell.Contains(',') ? ',' : cell.Contains('.') ? '.' : '\0';
                if (mark == '\0' || !(Numbers.TryParse(cell, mark == ',', out _) || Numbers.TryParseGrouped(cell, out _, out mark)))
                    continue;
                if (CouldBeGrouped(cell))
                    doubtfulCommas += mark == ',' ? 1 : 0;
                else
                    (commas, points) = mark == ',' ? (commas + 1, points) : (commas, points + 1);
            }
        }

        return commas > points || (points == 0 && doubtfulCommas > 0 && separator == ';');
    }
}
