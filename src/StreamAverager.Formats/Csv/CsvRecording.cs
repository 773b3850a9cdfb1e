using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A CSV with a time column, channel columns and perhaps a marker column, as a signal stream and a marker stream.</summary>
internal sealed class CsvRecording : IRecording
{
    private const int RowsMeasured = 100_000;
    private const double SlowestLikelyRate = 10;

    private readonly CsvColumns _columns;
    private readonly ReadReport _report;

    // The two streams are read at their own pace, so each has its own place in the file.
    private readonly RecordedRows _signal, _markers;
    private string? _previousCode;

    /// <param name="table">The file, at its header.</param>
    /// <param name="report">Gets warnings and progress.</param>
    public CsvRecording(TableReader table, ReadReport report)
    {
        (_columns, _report) = (new CsvColumns(table), report);
        var channels = Array.ConvertAll(_columns.Channels, column => column == _columns.Trigger
            ? new ChannelInfo(table.Columns[column], Type: "stim")
            : Describe(table.Columns[column]));
        var signal = RecordedStreams.Signal(table.Path, MeasureRate(table), channels);
        Streams = (_columns.Marker ?? _columns.Trigger) is null ? [signal] : [signal, RecordedStreams.Markers(table.Path)];
        (_signal, _markers) = (new(table.Path, report), new(table.Path, report));
    }

    public IReadOnlyList<StreamInfo> Streams { get; }

    public bool Read(int stream, Chunk chunk)
    {
        var (rows, take) = stream == 0 ? (_signal, TakeSample) : (_markers, (Action<TableReader, Chunk>)TakeMarker);
        chunk.Count = 0;
        while (chunk.Count < chunk.Capacity && rows.Next(chunk, take))
            continue;
        _report.Read(_signal.Fraction);
        return chunk.Count > 0;
    }

    public void Dispose()
    {
        _signal.Dispose();
        _markers.Dispose();
    }

    // A heading may end in a unit, as in "Cz (mV)".
    private static ChannelInfo Describe(string heading) =>
        heading is [.., ')' or ']'] && heading.LastIndexOfAny(['(', '[']) is > 0 and var open
        && heading[(open + 1)..^1] is [>= 'A', ..] unit && Units.ToMicrovolts(unit) is not null
            ? new(heading[..open].TrimEnd(), unit)
            : new(heading, Units.Microvolts);

    private void TakeSample(TableReader row, Chunk chunk)
    {
        var channels = _columns.Channels;
        var values = chunk.Values.AsSpan(chunk.Count * channels.Length);
        chunk.Stamps[chunk.Count] = _columns.SecondsOf(row);
        for (var i = 0; i < channels.Length; i++)
            values[i] = row.Number(channels[i]);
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

    private double MeasureRate(TableReader table)
    {
        var times = new List<double>();
        using (var rows = new RecordedRows(table.Path, _report))
        {
            Action<TableReader, List<double>> take = (row, list) => list.Add(_columns.SecondsOf(row));
            while (times.Count < RowsMeasured && rows.Next(times, take))
                continue;
        }

        var steps = new double[Math.Max(times.Count - 1, 0)];
        for (var i = 0; i < steps.Length; i++)
            steps[i] = times[i + 1] - times[i];
        Array.Sort(steps);

        // Gaps must not count as slow sampling.
        var longest = steps.Length == 0 ? 0 : 3 * steps[(int)(0.99 * (steps.Length - 1))];
        var rate = 1 / steps.Where(step => Math.Abs(step) <= longest).DefaultIfEmpty().Average();
        var name = table.Columns[_columns.Time];
        if (!double.IsFinite(rate) || rate <= 0 || steps[steps.Length / (_columns.IsTimeNamed ? 4 : 100)] < 0 || (rate == 1 && !_columns.IsTimeNamed))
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
