namespace StreamAverager.Formats;

/// <summary>The first lines of a table of numbers: what stands above its rows, and a sample of those.</summary>
internal sealed class TableHead
{
    private readonly List<string> _lines;
    private readonly int _firstRow;

    public TableHead(string path)
    {
        (Path, _lines) = (path, TableDialect.Sample(path));
        Dialect = TableDialect.Of(_lines);
        var rows = _lines.ConvertAll(line => TableDialect.Cells(line, Dialect.Separator));
        _firstRow = rows.FindIndex(IsRow) is >= 0 and var first ? first : rows.Count;
        Rows = rows[_firstRow..].FindAll(IsRow);

        // Some programs end every row with a separator.
        while (Rows.Count > 0 && Rows.TrueForAll(row => row[^1] is ""))
            Rows.ForEach(row => row.RemoveAt(row.Count - 1));

        // A row of units may stand between the header and the rows, and it repeats itself more. Settings have a colon.
        HeaderLine = Enumerable.Range(0, Rows.Count > 0 ? _firstRow : 0)
            .Where(line => Filled(rows[line]) > 0)
            .TakeLast(2)
            .Where(line => rows[line][0] is not ['%', ..] && !rows[line][0].Contains(':') && Filled(rows[line]) > Width / 2)
            .OrderByDescending(line => (rows[line].Distinct().Count(), line))
            .Select(line => (int?)line)
            .FirstOrDefault();
        Header = HeaderLine is { } header ? rows[header] : [];

        static bool IsRow(List<string> cells) =>
            Filled(cells) > 1 && (IsValue(cells[0]) || cells.Count(IsValue) > Math.Max(Filled(cells) / 2, 2));

        // A number or a date.
        static bool IsValue(string cell) => cell.AsSpan().TrimStart("-\u2212") is [>= '0' and <= '9', ..];

        static int Filled(List<string> cells) => cells.Count(cell => cell is not "");
    }

    public string Path { get; }

    public TableDialect Dialect { get; }

    /// <summary>The cells of the first rows.</summary>
    public List<List<string>> Rows { get; }

    /// <summary>The cells of the line above the rows; none if that is no header.</summary>
    public List<string> Header { get; }

    /// <summary>The lines above the rows.</summary>
    public string Above => field ??= string.Join('\n', _lines[.._firstRow]);

    /// <summary>The dialect for reading the table by its <see cref="Header"/>, or from its first row if it has none.</summary>
    public TableDialect AtHeader => Dialect with { LinesAbove = HeaderLine ?? _firstRow };

    /// <summary>How many cells most rows have.</summary>
    public int Width => Rows.Count > 0 ? Rows.CountBy(row => row.Count).MaxBy(width => width.Value).Key : 0;

    private int? HeaderLine { get; }

    /// <summary>A column's numbers in the rows of the usual width. NaN stands for anything else.</summary>
    public double[] Numbers(Index column) => Width is var width && column.GetOffset(width) is >= 0 and var index && index < width
        ? [.. Rows.Where(row => row.Count == width).Select(row => Formats.Numbers.WithEitherMark(row[index]) ?? double.NaN)]
        : [double.NaN];
}
