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

    // The two streams are read at their own pace, so each has its own place in the file.
    private readonly RecordedRows _signal, _markers;
    private string? _previousCode;

    /// <param name="table">The file, at its header.</param>
    /// <param name="report">Gets warnings and progress.</param>
    public CsvRecording(TableReader table, ReadReport report)
    {
        (_columns, _report) = (new CsvColumns(table), report);
        var (times, wordy) = Survey(table.Path);
        var rate = RateOf(times, table);
        _channels = [.. _columns.Others.Except(wordy)];
        if (_channels.Length == 0)
            throw new InputException($"{table.Path} has no channel columns. A recording needs a time column and at least one of numbers.");
        if (wordy.Where(column => column != _columns.Trigger).Select(column => table.Columns[column]).ToList() is [_, ..] names)
            report.Warn($"{table.Path}: columns without numbers are left out: {Spelling.List(names)}. For codes, use the name 'marker'.");

        var signal = RecordedStreams.Signal(table.Path, rate, Array.ConvertAll(_channels, column =>
            column == _columns.Trigger ? new ChannelInfo(table.Columns[column], Type: "stim") : Describe(table.Columns[column])));
        Streams = (_columns.Marker ?? _columns.Trigger) is null ? [signal] : [signal, RecordedStreams.Markers(table.Path)];
        (_signal, _markers) = (new(table.Path, report), new(table.Path, report));
    }

    public override IReadOnlyList<StreamInfo> Streams { get; }

    public override bool Read(int stream, Chunk chunk)
    {
        chunk.Count = 0;
        while (chunk.Count < chunk.Capacity && (chunk.IsText ? _markers : _signal).Next((this, chunk), Take))
            continue;
        _report.Read(_signal.Fraction);
        return chunk.Count > 0;
    }

    public override void Dispose()
    {
        _signal.Dispose();
        _markers.Dispose();
    }

    private static void Take(TableReader row, (CsvRecording File, Chunk Chunk) into)
    {
        if (into.Chunk.IsText)
            into.File.TakeMarker(row, into.Chunk);
        else
            into.File.TakeSample(row, into.Chunk);
    }

    // A heading may end in a unit, as in "Cz (mV)".
    private static ChannelInfo Describe(string heading) =>
        heading is [.., ')' or ']'] && heading.LastIndexOfAny(['(', '[']) is > 0 and var open
        && heading[(open + 1)..^1] is [>= 'A', ..] unit && Units.ToMicrovolts(unit) is not null
            ? new(heading[..open].TrimEnd(), unit)
            : new(heading, Units.Microvolts);

    private void TakeSample(TableReader row, Chunk chunk)
    {
        var values = chunk.Values.AsSpan(chunk.Count * _channels.Length);
        chunk.Stamps[chunk.Count] = _columns.SecondsOf(row);
        for (var i = 0; i < _channels.Length; i++)
            values[i] = row.Number(_channels[i]);
        chunk.Count++;
    }

    private void TakeMarker(TableReader row, Chunk chunk)
    {
        var column = _columns.Marker ?? _columns.Trigger!.Value;
        var code = !row.TryNumber(column, out var number) ? row.Text(column)
            : number is 0 or double.NaN ? ""
            : row.Span(column).ContainsAny(',', '\u2212') ? Numbers.ToText(number)
            : row.Text(column);
        var (isHeld, isOpening) = (code == _previousCode, _previousCode is null);
        _previousCode = code;
        if (code is "" || (_columns.Trigger is not null && (isHeld || isOpening)))
            return;
        if (isHeld)
        {
            _report.Warn($"{row.Path}: a code repeats in adjacent rows of '{row.Columns[column]}', and each is a marker. "
                + "If codes are held, call the column 'trigger', so that only their onsets count.");
        }

        (chunk.Texts[chunk.Count], chunk.Stamps[chunk.Count]) = (code, _columns.SecondsOf(row));
        chunk.Count++;
    }

    /// <summary>The times of the first rows, and the columns that have no number there.</summary>
    private (List<double> Times, List<int> Wordy) Survey(string path)
    {
        var (times, wordy) = (new List<double>(), _columns.Others.ToList());
        using var rows = new RecordedRows(path, _report);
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

    private double RateOf(List<double> times, TableReader table)
    {
        var steps = new double[Math.Max(times.Count - 1, 0)];
        for (var i = 0; i < steps.Length; i++)
            steps[i] = times[i + 1] - times[i];
        Array.Sort(steps);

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
        return Math.Abs(rate - Math.Round(rate)) <= 0.001 * rate ? Math.Round(rate) : rate;
    }
}
