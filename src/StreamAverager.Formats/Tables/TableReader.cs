using nietras.SeparatedValues;

namespace StreamAverager.Formats;

/// <summary>Reads a table with a header, a row at a time. Every complaint names the file and the line.</summary>
internal sealed class TableReader : IDisposable
{
    private readonly SepReader _reader;

    private TableReader(string path, SepReader reader)
    {
        (Path, _reader) = (path, reader);
        if (!_reader.MoveNext())
            throw new InputException($"{path} is empty.");
        Columns = [.. Enumerable.Range(0, _reader.Current.ColCount).Select(Text)];
    }

    public string Path { get; }

    public IReadOnlyList<string> Columns { get; }

    /// <summary>The line on which the current row starts.</summary>
    public int Line => _reader.Current.LineNumberFrom;

    public static TableReader Open(string path)
    {
        var options = Sep.New(',').Reader() with { HasHeader = false, Unescape = true, DisableColCountCheck = true, Trim = SepTrim.Outer };
        var reader = options.From(TextFile.Open(path));
        try
        {
            return new TableReader(path, reader);
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    /// <summary>The first column with one of these names, in any letter case.</summary>
    public int? Find(params string[] names) => Columns.Index()
        .Where(column => names.Contains(column.Item, StringComparer.OrdinalIgnoreCase))
        .Select(column => (int?)column.Index)
        .FirstOrDefault();

    public int Require(string name) => Find(name) ?? throw new InputException($"{Path} has no column '{name}'. {Spelling.Hint(name, Columns)}");

    /// <summary>Moves to the next row that has anything in it.</summary>
    public bool Read()
    {
        while (_reader.MoveNext())
        {
            if (_reader.Current.Span.IsWhiteSpace())
                continue;
            return _reader.Current.ColCount == Columns.Count
                ? true
                : throw Error(Invariant($"the row has {_reader.Current.ColCount} cells, but the header has {Columns.Count}."));
        }

        return false;
    }

    public ReadOnlySpan<char> Span(int column) => _reader.Current[column].Span;

    public string Text(int column) => CellText.Restore(_reader.Current[column].ToString());

    /// <summary>The cell as a number; NaN where it is empty or NA.</summary>
    public double Number(int column) =>
        TryNumber(column, out var value) ? value : throw Error($"column '{Columns[column]}' holds '{Span(column)}', which is not a number.");

    public bool TryNumber(int column, out double value) => Numbers.TryParse(Span(column), decimalComma: false, out value);

    public InputException Error(string message) => new(Invariant($"{Path}, line {Line}: {message}"));

    public void Dispose() => _reader.Dispose();
}
