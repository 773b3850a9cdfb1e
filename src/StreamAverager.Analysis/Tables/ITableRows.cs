using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>A table that is read once, a row at a time.</summary>
internal interface ITableRows : IDisposable
{
    /// <summary>What messages call the table.</summary>
    string Name { get; }

    /// <summary>What <see cref="Position"/> counts: line or row.</summary>
    string PositionName { get; }

    int Position { get; }

    IReadOnlyList<string> Columns { get; }

    bool Read();

    /// <summary>The cell as it is spelled; empty for a missing value.</summary>
    ReadOnlySpan<char> Span(int column);

    /// <summary>The cell as a label.</summary>
    string Text(int column);

    bool TryNumber(ReadOnlySpan<char> cell, out double value);
}

/// <summary>The rows of a text file.</summary>
internal sealed class TextRows(string path) : ITableRows
{
    private readonly TableReader _reader = TableReader.Open(path);

    public string Name => path;

    public string PositionName => "line";

    public int Position => _reader.Line;

    public IReadOnlyList<string> Columns => _reader.Columns;

    public bool Read() => _reader.Read();

    public ReadOnlySpan<char> Span(int column) => _reader.Span(column);

    public string Text(int column) => _reader.Text(column);

    public bool TryNumber(ReadOnlySpan<char> cell, out double value) => _reader.TryNumber(cell, out value);

    public void Dispose() => _reader.Dispose();
}
