using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A CSV with a time column, channel columns and perhaps a marker column, as a signal stream and a marker stream.</summary>
internal sealed class CsvRecording : FileRecording
{
    private const int RowsMeasured = 100_000;
    private const double SlowestLikelyRate = 10;

    private readonly CsvColumns _columns;
    private readonly int[] _channels;
    private readonly ReadReport _report;
    private readonly string _path;
    private readonly int? _lateMarkers;
    private readonly ClumpedTimes? _clumps;

    // The two streams are read at their own pace, so each has its own place in the file.
    private readonly RecordedRows _signal;
    private readonly MarkerCursor _markers;
    private long _next;

    /// <param name="table">The file, at its header.</param>
    /// <param name="report">Gets warnings and progress.</param>
    public CsvRecording(TableReader table, ReadReport report)
    {
        (_path, _columns, _report) = (table.Path, new CsvColumns(table), report);
        if ((_columns.Marker ?? _columns.Trigger) is null && (_lateMarkers = table.FindLateColumn()) is { } line)
        {
            report.Warn(Invariant($"{_path}: from line {line} on, the rows have one more cell than the header. It is read as the marker."));
            table.AddLateColumn("marker", line);
            _columns = new CsvColumns(table);
        }

        var (times, wordy) = Survey();
        double[] steps = [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier).Order()];
        _clumps = ClumpedTimes.Fit(steps) ? new ClumpedTimes(Rows(_columns.SecondsOf)) : null;
        _clumps = _clumps?.Rate is > 0 and < 1e6 ? _clumps : null;
        var rate = _clumps?.Rate ?? RateOf(steps, table);
        _channels = [.. _columns.Others.Except(wordy)];
        if (_channels.Length == 0)
            throw new InputException($"{table.Path} has no channel columns. A recording needs a time column and at least one of numbers.");
        if (wordy.Where(column => column != _columns.Trigger).Select(column => table.Columns[column]).ToList() is [_, ..] names)
            report.Warn($"{table.Path}: columns without numbers are left out: {Spelling.List(names)}. For codes, use the name 'marker'.");

        var channels = Array.ConvertAll(_channels, column =>
            column == _columns.Trigger ? new ChannelInfo(table.Columns[column], Type: "stim") : Describe(table.Columns[column]));
        // Where some headings give a voltage, the sensors among those that give none have none.
        var hasUnits = Array.Exists(channels, channel => channel.Unit is not "");
        channels = Array.ConvertAll(channels, channel =>
            channel is { Unit: "", Type: "" } && !(hasUnits && channel.IsOtherSensor())
                ? channel with { Unit = Units.Microvolts }
                : channel);
        var signal = RecordedStreams.Signal(table.Path, rate, channels);
        Streams = (_columns.Marker ?? _columns.Trigger) is null ? [signal] : [signal, RecordedStreams.Markers(table.Path)];
        (_signal, _markers) = (new(_path, report, _lateMarkers), new(Events(rate, isCoded: !wordy.Contains(_columns.Trigger ?? -1))));
    }

    public override IReadOnlyList<StreamInfo> Streams { get; }

    public override bool Read(int stream, Chunk chunk)
    {
        if (chunk.IsText)
            return _markers.Read(chunk);

        chunk.Count = 0;
        while (chunk.Count < chunk.Capacity && _signal.Next((this, chunk), static (row, into) => into.Item1.TakeSample(row, into.chunk)))
            continue;
        _report.Read(_signal.Fraction);
        return chunk.Count > 0;
    }

    public override void Dispose()
    {
        _signal.Dispose();
        _markers.Dispose();
    }

    internal static double Rounded(double rate) => Math.Abs(rate - Math.Round(rate)) <= 0.001 * rate ? Math.Round(rate) : rate;

    // A heading may end in a unit, as in "Cz (mV)".
    private static ChannelInfo Describe(string heading) =>
        heading is [.., ')' or ']'] && heading.LastIndexOfAny(['(', '[']) is > 0 and var open
        && heading[(open + 1)..^1] is [>= 'A', ..] unit && Units.ToMicrovolts(unit) is not null
            ? new(heading[..open].TrimEnd(), unit)
            : new(heading);

    private void TakeSample(TableReader row, Chunk chunk)
    {
        var values = chunk.Values.AsSpan(chunk.Count * _channels.Length);
        chunk.Stamps[chunk.Count] = _clumps?.TimeOf(_next++) ?? _columns.SecondsOf(row);
        for (var i = 0; i < _channels.Length; i++)
            values[i] = row.Number(_channels[i]);
        chunk.Count++;
    }

    private IEnumerable<T> Rows<T>(Func<TableReader, T> read)
    {
        using var rows = new RecordedRows(_path, _report, _lateMarkers);
        T current = default!;
        Action<TableReader, int> take = (row, _) => current = read(row);
        while (rows.Next(0, take))
            yield return current;
    }

    private IEnumerable<(T Cell, double Time)> Timed<T>(Func<TableReader, T> read, double rate) => _clumps is { } clumps
        ? Rows(read).Select((cell, row) => (cell, clumps.TimeOf(row)))
        : EvenRows.Of(Rows(row => (read(row), _columns.SecondsOf(row))), rate);

    private IEnumerable<RecordedEvent> Events(double rate, bool isCoded) => _columns.Trigger is { } column && isCoded
        ? TriggerEvents.Of(Timed(row => row.Span(column).IsEmpty ? 0 : row.Number(column), rate), rate, _path, _report)
        : Marks(rate);

    private IEnumerable<RecordedEvent> Marks(double rate)
    {
        string? previous = null;
        foreach (var (code, time) in Timed(CodeOf, rate))
        {
            var (isHeld, isOpening) = (code == previous, previous is null);
            previous = code;
            if (code is "" || (_columns.Trigger is not null && (isHeld || isOpening)))
                continue;
            if (isHeld)
            {
                _report.Warn($"{_path}: a code repeats in adjacent rows of the marker column, and each is a marker. "
                    + "If codes are held, call the column 'trigger', so that only their onsets count.");
            }

            yield return new(time, code);
        }
    }

    private string CodeOf(TableReader row)
    {
        var column = _columns.Marker ?? _columns.Trigger!.Value;
        return !row.Has(column) ? ""
            : !row.TryNumber(column, out var number) ? row.Text(column)
            : number is 0 or double.NaN ? ""
            : row.Span(column).ContainsAny(',', '\u2212') ? Numbers.ToText(number)
            : row.Text(column);
    }

    /// <summary>The times of the first rows, and the columns that have no number there.</summary>
    private (List<double> Times, List<int> Wordy) Survey()
    {
        var (times, wordy) = (new List<double>(), _columns.Others.ToList());
        using var rows = new RecordedRows(_path, _report, _lateMarkers);
        Action<TableReader, List<int>> take = (row, columns) =>
        {
            times.Add(_columns.SecondsOf(row));
            for (var i = columns.Count - 1; i >= 0; i--)
            {
                if (!row.Span(columns[i]).IsEmpty && row.TryNumber(columns[i], out _))
                    columns.RemoveAt(i);
            }
        };
        while (times.Count < RowsMeasured && rows.Next(wordy, take))
            _report.Scanned(rows.Fraction);
        return (times, wordy);
    }

    private double RateOf(double[] steps, TableReader table)
    {
        // Gaps must not count as slow sampling.
        var longest = steps.Length == 0 ? 0 : 3 * steps[(int)(0.99 * (steps.Length - 1))];
        var rate = 1 / steps.Where(step => Math.Abs(step) <= longest).DefaultIfEmpty().Average();
        var name = table.Columns[_columns.Time];
        var isRising = rate > 0 && double.IsFinite(rate) && steps[steps.Length / (_columns.IsTimeNamed ? 4 : 100)] >= 0;
        if (!isRising || (rate == 1 && !_columns.IsTimeNamed))
        {
            throw new InputException(_columns.IsTimeNamed
                ? $"{table.Path}: column '{name}' must hold rising times in seconds, in two rows or more."
                : $"{table.Path} has no time column. Add one called 'time', in seconds. It has {Spelling.List(table.Columns)}.");
        }

        if (!_columns.IsTimeNamed)
            _report.Warn($"{table.Path} has no column called 'time', so '{name}' is taken as the time in seconds.");
        if (rate < SlowestLikelyRate && _columns.TimesPerSecond == 1)
            _report.Warn(Invariant($"{table.Path}: '{name}' gives {rate:0.###} Hz. If it is in milliseconds, call it 'time_ms'."));
        return Rounded(rate);
    }
}
