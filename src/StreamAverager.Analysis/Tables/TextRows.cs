using StreamAverager.Formats;

namespace StreamAverager.Analysis;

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
