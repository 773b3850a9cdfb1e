using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace StreamAverager.Formats;

/// <summary>Reads a table with a header, a row at a time, however it was saved. Every complaint names the file and the line.</summary>
public sealed class TableReader : IDisposable
{
    private const int LongestPooled = 128, MostPooled = 4096, LongestQuoted = 60;

    private readonly StreamReader _text;
    private readonly SepReader _reader;
    private readonly TableDialect _dialect;
    private string[] _columns;
    private int _lateColumnLine;
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> _labels =
        new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();

    private TableReader(string path, TableDialect dialect, string[]? given, StreamReader text)
    {
        (Path, _dialect, _text) = (path, dialect, text);
        for (var i = 0; i < dialect.LinesAbove; i++)
            text.ReadLine();

        // Sep's own trimming and unescaping cost as much for a plain cell as for one that needs them.
        var options = Sep.New(dialect.Separator).Reader() with { HasHeader = false, DisableColCountCheck = true };
        try
        {
            _reader = options.From(text);
        }
        catch (NotSupportedException error)
        {
            throw Endless(error);
        }

        if (given is not null)
        {
            _columns = given;
            return;
        }

        if (!MoveNext())
            throw new InputException($"{path} is empty.");
        Line = dialect.LinesAbove + 1;
        var names = Enumerable.Range(0, _reader.Current.ColCount).Select(Text).ToList();
        names[0] = names[0] is ['#', _, ..] ? names[0][1..].TrimStart() : names[0];
        _columns = [.. names[..(names.FindLastIndex(name => name is not "") + 1)]];
        if (_columns.Length == 0)
            throw new InputException($"{path} is empty.");
    }

    /// <summary>The file, as the user named it.</summary>
    public string Path { get; }

    /// <summary>The header.</summary>
    public IReadOnlyList<string> Columns => _columns;

    /// <summary>The line on which the current row starts.</summary>
    public int Line { get; private set; }

    /// <summary>Whether a row may lack cells at its end, which then are empty.</summary>
    internal bool AllowsShortRows { get; set; }

    /// <summary>How far through the file the reading is, from 0 to 1.</summary>
    internal double Fraction => ((InputBytes)_text.BaseStream).Fraction;

    /// <param name="path">The file.</param>
    /// <param name="onCut">Told when a gzip file ends early. Without it, that is a mistake.</param>
    public static TableReader Open(string path, Action<string>? onCut = null) =>
        Open(path, TableDialect.Of(TableDialect.Sample(path)), columns: null, onCut);

    /// <summary>Opens a table whose dialect is known. With names for its columns, it has no header.</summary>
    internal static TableReader Open(string path, TableDialect dialect, string[]? columns, Action<string>? onCut)
    {
        var text = TextFile.Open(path, onCut);
        try
        {
            return new TableReader(path, dialect, columns, text);
        }
        catch
        {
            text.Dispose();
            throw;
        }
    }

    /// <summary>The first column with one of these names. Letter case, blanks, hyphens and underscores only break a tie.</summary>
    public int? Find(params string[] names)
    {
        var index = Array.FindIndex(_columns, names.Contains);
        if (index < 0)
            index = Array.FindIndex(_columns, column => Array.Exists(names, name => Plain(name) == Plain(column)));
        return index < 0 ? null : index;

        static string Plain(string name) => string.Concat(name.ToUpperInvariant().Split([' ', '_', '-']));
    }

    /// <summary>Finds a column, or refuses the table for lacking it.</summary>
    public int Require(string name)
    {
        var column = Find(name) ?? throw new InputException($"{Path} has no column '{name}'. {Spelling.Hint(name, Columns)}");
        return Array.LastIndexOf(_columns, _columns[column]) == column
            ? column
            : throw new InputException($"{Path} has two columns called '{_columns[column]}'. Rename one.");
    }

    /// <summary>Moves to the next row that has anything in it.</summary>
    public bool Read()
    {
        while (MoveNext())
        {
            var cells = _reader.Current.ColCount;
            if (IsEmptyFrom(0))
                continue;
            if (cells == _columns.Length || (cells > _columns.Length && IsEmptyFrom(_columns.Length)))
                return true;
            if (Span(0) is ['#', ..])
                continue;
            if (cells < _columns.Length && (AllowsShortRows || (Line < _lateColumnLine && cells == _columns.Length - 1)))
                return true;
            throw Error(Invariant($"the row has {cells} cells, but the header has {_columns.Length}."));
        }

        return false;
    }

    /// <summary>The line from which every row has one more cell than the header, if there is one. Ends the reading.</summary>
    internal int? FindLateColumn()
    {
        int? first = null;
        var (longer, shorter, isUsed, isTop) = (0, 0, false, true);
        while (MoveNext())
        {
            if (IsEmptyFrom(0) || Span(0) is ['#', ..])
                continue;
            var extra = _reader.Current.ColCount - _columns.Length;
            // From the top, it could be R's row names or a decimal comma. Only a last row may be cut short.
            if (shorter > 0 || extra > 1 || (isTop && extra == 1))
                return null;
            if (extra == 1)
                (first, longer, isUsed) = (first ?? Line, longer + 1, isUsed || !IsEmptyFrom(_columns.Length));
            (shorter, isTop) = (first is not null && extra < 1 ? 1 : 0, false);
        }

        return isUsed && longer > 1 ? first : null;
    }

    /// <summary>Gives the header a last column, which the rows have from a line on.</summary>
    internal void AddLateColumn(string name, int line) => (_columns, _lateColumnLine) = ([.. _columns, name], line);

    /// <summary>After a mistake in a row: whether it was the last line, and so may only have been cut short. Ends the reading.</summary>
    internal bool WasLastLine()
    {
        if (_reader.Current.LineNumberToExcl - _reader.Current.LineNumberFrom > 1)
            return false;
        while (MoveNext())
        {
            if (!IsEmptyFrom(0))
                return false;
        }

        return true;
    }

    /// <summary>The cell as it stands in the file, valid until the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<char> Written(int column) => _reader.Current is var row && column < row.ColCount ? row[column].Span : [];

    /// <summary>The cell without its quotes and outer blanks, valid until the next row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<char> Span(int column)
    {
        var cell = Written(column);
        return cell is [> '"' and <= '~', .., > '"' and <= '~'] or [> '"' and <= '~'] ? cell : Bare(cell);
    }

    /// <summary>The cell as text. A label that repeats is the same string each time.</summary>
    public string Text(int column)
    {
        var cell = Span(column);
        if (!_labels.TryGetValue(cell, out var label))
        {
            label = Spelling.Composed(CellText.Restore(cell.ToString()));
            if (cell.Length <= LongestPooled && _labels.Dictionary.Count < MostPooled)
                _labels[cell] = label;
        }

        return label;
    }

    /// <summary>The cell as a marker's code: its text, with a decimal point if it is a number.</summary>
    internal string Code(int column) =>
        Span(column).ContainsAny(',', '\u2212') && TryNumber(column, out var number) ? Numbers.ToText(number) : Text(column);

    /// <summary>The cell as a number; NaN where it is empty or NA.</summary>
    public double Number(int column) => TryNumber(column, out var value) ? value : throw NotANumber(column);

    /// <summary>False if the current row's cell is not a number.</summary>
    public bool TryNumber(int column, out double value) => TryNumber(Span(column), out value);

    /// <summary>Reads a number with the table's decimal mark, or with the other where it can mean nothing else.</summary>
    public bool TryNumber(ReadOnlySpan<char> text, out double value) =>
        Numbers.TryParse(text, _dialect.DecimalComma, out value)
        || (!TableDialect.CouldBeGrouped(text) && Numbers.TryParse(text, !_dialect.DecimalComma, out value))
        || Numbers.TryParseGrouped(text, out value, out _);

    /// <summary>A mistake in the current row, with its place.</summary>
    public InputException Error(string message) => new(Invariant($"{Path}, line {Line}: {message}"));

    /// <inheritdoc/>
    public void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) => cell.Trim() switch
    {
        ['"', .. var inner, '"'] => inner.Contains('"') ? inner.Trim().ToString().Replace("\"\"", "\"") : inner.Trim(),
        var plain => plain,
    };

    private bool MoveNext()
    {
        try
        {
            if (!_reader.MoveNext())
                return false;
        }
        catch (NotSupportedException error)
        {
            throw Endless(error);
        }

        var row = _reader.Current;
        Line = _dialect.LinesAbove + row.LineNumberFrom;
        if (row.LineNumberToExcl - row.LineNumberFrom > 1 && HasStrayQuote(row.Span))
            throw Error("a quotation mark is not closed. Put a cell that holds one in quotes, and double it there.");
        return true;
    }

    // It would swallow the rows after it, and in a last column nothing else would show that.
    private bool HasStrayQuote(ReadOnlySpan<char> row)
    {
        var isQuoted = false;
        for (var i = 0; i < row.Length; i++)
        {
            if (row[i] != '"')
                continue;
            if (!isQuoted && row[..i].TrimEnd(' ') is [.., not '"' and var before] && before != _dialect.Separator)
                return true;
            isQuoted = !isQuoted;
        }

        return isQuoted;
    }

    private bool IsEmptyFrom(int column)
    {
        // Copies that were cut off end in NULs, and DOS ended its files with Ctrl-Z.
        while (column < _reader.Current.ColCount && Span(column) is [] or ['\0' or '\u001A'] or ['\0', .., '\0'])
            column++;
        return column == _reader.Current.ColCount;
    }

    private InputException NotANumber(int column)
    {
        var cell = Span(column);
        var cause = TableDialect.CouldBeGrouped(cell) || (cell.Contains(',') && cell.Contains('.'))
            ? "which may have a thousands separator. Save the numbers without one, and with one decimal mark throughout."
            : "which is not a number.";
        return Error($"column '{_columns[column]}' holds '{cell[..Math.Min(cell.Length, LongestQuoted)]}', {cause}");
    }

    private InputException Endless(Exception error) =>
        new(Invariant($"{Path}: the row after line {Line} does not end. Is a quotation mark not closed?"), error);
}
