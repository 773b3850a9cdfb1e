namespace StreamAverager.Formats;

/// <summary>One stream's place in a CSV recording. A faulty last line is taken for a cut, and left out with a warning.</summary>
/// <param name="open">Opens the file, at the first row asked for.</param>
/// <param name="report">Gets the warning.</param>
internal sealed class RecordedRows(Func<TableReader> open, ReadReport report) : IDisposable
{
    private TableReader? _table;
    private bool _hasEnded;

    public double Fraction => _table?.Fraction ?? 0;

    /// <summary>Reads something from each row that is a sample, given the row and its stamp. Rows of markers go elsewhere.</summary>
    public static IEnumerable<T> Samples<T>(
        CsvLayout layout, ReadReport report, Func<TableReader, double, T> read, Action<TableReader, double>? onEvent = null)
    {
        using var rows = new RecordedRows(layout.Open, report);
        var (clock, current, isSample) = (new RowClock(layout), default(T)!, false);
        Action<TableReader, int> take = (row, _) =>
        {
            if (isSample = !layout.IsEvent(row))
                current = read(row, clock.SecondsOf(row));
            else
                onEvent?.Invoke(row, clock.SecondsOf(row));
        };
        while (rows.Next(0, take))
        {
            if (isSample)
                yield return current;
        }
    }

    /// <summary>Hands the next row to <paramref name="take"/>. False at the end.</summary>
    public bool Next<T>(T state, Action<TableReader, T> take)
    {
        _table ??= open();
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
