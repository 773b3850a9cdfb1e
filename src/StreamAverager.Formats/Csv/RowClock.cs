using System.Globalization;

namespace StreamAverager.Formats;

/// <summary>Tells the times of a CSV's rows, which it must see in order: from a number, a date, a time of day or a counter.</summary>
internal sealed class RowClock(CsvLayout layout)
{
    private const double Day = 86_400;

    private double _previous = double.NaN, _carried;

    public double SecondsOf(TableReader row)
    {
        var column = layout.Columns.Time;
        if (row.TryNumber(column, out var number) && double.IsFinite(number))
            return layout.Columns.Counter is null ? OfNumber(number) : OfCount(number);

        const DateTimeStyles AsWritten = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return row.Span(column) switch
        {
            [_, _, _, _, '-' or '/', _, _, '-' or '/', _, _, ' ' or 'T', ..] cell when DateTime.TryParse(
                cell, CultureInfo.InvariantCulture, AsWritten, out var date) =>
                (date - DateTime.UnixEpoch).TotalSeconds,
            var cell when TimeOfDay(cell) is { } seconds => OfTimeOfDay(seconds),
            _ => RecordedRows.Time(row, column),
        };
    }

    // A date before it is passed over. Whether 01/02 is day first cannot be told, and only the steps between rows matter.
    private static double? TimeOfDay(ReadOnlySpan<char> cell) => cell.Count(':') == 2
        && TimeOnly.TryParse(cell[(cell[..cell.IndexOf(':')].LastIndexOf(' ') + 1)..], CultureInfo.InvariantCulture, out var time)
            ? time.ToTimeSpan().TotalSeconds
            : null;

    // As seconds this would be a date 30,000 years off, so it can only be Unix time in milliseconds.
    private double OfNumber(double time) =>
        time is > 1e12 and < 1e13 && layout.TimesPerSecond == 1 ? time / 1e3 : time / layout.TimesPerSecond;

    private double OfTimeOfDay(double seconds)
    {
        _carried += seconds < _previous - (Day / 2) ? Day : 0;
        return (_previous = seconds) + _carried;
    }

    // A skip in the count is a loss of so many samples.
    private double OfCount(double count)
    {
        var rise = count >= _previous ? count - _previous : count - _previous + layout.Headset!.Counter!.Value.Cycle;
        var samples = layout.CounterStep > 0 && rise > 0 ? rise / layout.CounterStep : 1;

        // One that has no cycle and starts again was stopped for nobody knows how long.
        var rate = layout.StatedRate ?? throw new InputException($"{layout.Path} has no time column, and its head gives no sample rate.");
        _carried += double.IsNaN(_previous) ? 0 : double.IsFinite(samples) ? samples : rate + 1;
        _previous = count;
        return _carried / rate;
    }
}
