namespace StreamAverager.Formats;

/// <summary>One stream's place in a CSV recording. A faulty last line is taken for a cut, and left out with a warning.</summary>
/// <param name="path">The file, which is opened at the first row asked for.</param>
/// <param name="report">Gets the warning.</param>
/// <param name="lateMarkers">The line at which a marker column without a heading begins, if one does.</param>
internal sealed class RecordedRows(string path, ReadReport report, int? lateMarkers = null) : IDisposable
{
    private TableReader? _table;
    private bool _hasEnded;

    public double Fraction => _table?.Fraction ?? 0;

    /// <summary>Hands the next row to <paramref name="take"/>. False at the end.</summary>
    public bool Next<T>(T state, Action<TableReader, T> take)
    {
        if (_table is null)
        {
            _table = TableReader.Open(path, report.Warn);
            if (lateMarkers is { } line)
                _table.AddLateColumn("marker", line);
        }

        try
        {
            _hasEnded = _hasEnded || !_table.Read();
            if (!_hasEnded)
                take(_table, state);
        }
        catch (InputException error) when (error.InnerException is null)
        {
            if (!_table.WasLastLine())
                throw;
            report.Warn($"{error.Message} It is the last row, so the file was probably cut short there, and the row is left out.");
            _hasEnded = true;
        }

        return !_hasEnded;
    }

    /// <summary>A cell that must hold a time.</summary>
    public static double Time(TableReader table, int column) => table.TryNumber(column, out var time) && double.IsFinite(time)
        ? time
        : throw table.Error($"column '{table.Columns[column]}' must hold a time as a plain number, not '{table.Span(column)}'.");

    public void Dispose() => _table?.Dispose();
}
