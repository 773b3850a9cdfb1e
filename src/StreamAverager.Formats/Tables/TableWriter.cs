using nietras.SeparatedValues;

namespace StreamAverager.Formats;

/// <summary>Writes CSV cell by cell: numbers at full precision, and text that stays text in a spreadsheet.</summary>
public sealed class TableWriter : IDisposable
{
    private readonly SepWriter _writer;
    private readonly List<(string? Text, double Number)> _cells = [];

    /// <summary>The caller keeps <paramref name="output"/> and closes it.</summary>
    public TableWriter(TextWriter output)
    {
        output.NewLine = "\n";
        _writer = Sep.New(',').Writer(options => options with { WriteHeader = false, Escape = true }).To(output, leaveOpen: true);
    }

    /// <summary>Writes the names of the columns.</summary>
    public void Header(params IEnumerable<string> names)
    {
        foreach (var name in names)
            Text(name);
        EndRow();
    }

    /// <summary>Adds a cell that stays text in a spreadsheet.</summary>
    public TableWriter Text(string text)
    {
        _cells.Add((CellText.Protect(text), 0));
        return this;
    }

    /// <summary>Adds a number at full precision.</summary>
    public TableWriter Number(double value)
    {
        _cells.Add((null, value));
        return this;
    }

    /// <summary>Ends the current row.</summary>
    public void EndRow()
    {
        using var row = _writer.NewRow();
        Span<char> digits = stackalloc char[32];
        for (var i = 0; i < _cells.Count; i++)
        {
            if (_cells[i].Text is { } text)
                row[i].Set(text);
            else if (_cells[i].Number.TryFormat(digits, out var length, provider: Numbers.Format))
                row[i].Set(digits[..length]);
        }

        _cells.Clear();
    }

    /// <inheritdoc/>
    public void Dispose() => _writer.Dispose();
}
