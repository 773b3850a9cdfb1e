using System.Globalization;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>
/// A file of OpenViBE's CSV writer. A spectrum or matrix becomes an irregular stream whose channels are its first dimension, so that each
/// row is a run of samples with one stamp. A feature vector is one sample.
/// </summary>
internal sealed class OpenViBeCsv : FileRecording
{
    private const int FirstValue = 2, EventColumns = 3;

    private readonly ReadReport _report;
    private readonly RecordedRows _rows, _eventRows;
    private readonly Queue<(string Code, double Date)> _events = [];
    private readonly int _firstEvent;

    // The current row's values, with all of one channel's together.
    private readonly double[] _row = [];
    private readonly int _samplesPerRow;
    private double _time;
    private int _samplesLeft;

    /// <param name="table">The file, at its header.</param>
    /// <param name="report">Gets warnings and progress.</param>
    public OpenViBeCsv(TableReader table, ReadReport report)
    {
        var open = () => TableReader.Open(table.Path, report.Warn);
        (_report, _rows, _eventRows) = (report, new(open, report), new(open, report));
        _firstEvent = table.Find("Event Id") ?? table.Columns.Count;
        Streams = _firstEvent + EventColumns <= table.Columns.Count ? [RecordedStreams.Markers(table.Path)] : [];
        if (_firstEvent == 0)
            return;

        var labels = table.Columns.Take(FirstValue.._firstEvent).ToArray();
        var values = Describe(table, labels);
        (_row, _samplesPerRow) = (new double[labels.Length], labels.Length / values.ChannelCount);
        Streams = [values, .. Streams];
    }

    public override IReadOnlyList<StreamInfo> Streams { get; }

    public static bool Fits(TableReader table) =>
        (table.Columns[0].StartsWith("Time:", StringComparison.OrdinalIgnoreCase) && table.Find("Epoch", "End Time") == 1)
        || (table.Columns.Count == EventColumns && table.Find("Event Id") == 0);

    public override bool Read(int stream, Chunk chunk)
    {
        for (chunk.Count = 0; chunk.Count < chunk.Capacity && (chunk.IsText ? NextEvent(chunk) : NextSample(chunk));)
            chunk.Count++;
        _report.Read(_rows.Fraction);
        return chunk.Count > 0;
    }

    public override void Dispose()
    {
        _rows.Dispose();
        _eventRows.Dispose();
    }

    // The first heading is Time:128Hz for a signal, Time:2x5:128 for a spectrum, Time:2x3 for a matrix and Time:5 for features.
    private static StreamInfo Describe(TableReader table, string[] labels)
    {
        var parts = table.Columns[0].Split(':', StringSplitOptions.TrimEntries);
        if (parts[1].EndsWith("Hz", StringComparison.OrdinalIgnoreCase))
        {
            return table.TryNumber(parts[1].AsSpan(..^2), out var rate) && rate > 0 && double.IsFinite(rate) && labels.Length > 0
                ? RecordedStreams.Signal(table.Path, rate, Array.ConvertAll(labels, label => new ChannelInfo(label)))
                : throw table.Error($"'{table.Columns[0]}' must give a rate above 0, and channel columns must follow 'Epoch'.");
        }

        var sizes = Array.ConvertAll(parts[1].Split('x', 'X'),
            size => int.TryParse(size, NumberStyles.None, null, out var count) ? count : 0);
        if (labels.Length == 0 || sizes.Aggregate(1.0, (product, size) => product * size) != labels.Length)
            throw table.Error(Invariant($"'{table.Columns[0]}' does not fit the {labels.Length} columns of values that follow."));

        var channels = labels.Chunk(labels.Length / sizes[0])
            .Select(run => new ChannelInfo(sizes.Length > 1 ? run[0].Split(':')[0] : run[0]));
        var type = parts.Length > 2 ? "Spectrum" : sizes.Length > 1 ? "Matrix" : "Features";
        return RecordedStreams.Signal(table.Path, rate: 0, [.. channels], type);
    }

    private bool NextSample(Chunk chunk)
    {
        if (_samplesLeft == 0 && !_rows.Next(this, static (row, file) => file.TakeValues(row)))
            return false;
        var sample = _samplesPerRow - _samplesLeft--;
        for (var channel = 0; channel < chunk.Channels; channel++)
            chunk.Values[(chunk.Count * chunk.Channels) + channel] = _row[(channel * _samplesPerRow) + sample];
        chunk.Stamps[chunk.Count] = _time;
        return true;
    }

    private bool NextEvent(Chunk chunk)
    {
        while (_events.Count == 0)
        {
            if (!_eventRows.Next(this, static (row, file) => file.TakeEvents(row)))
                return false;
        }

        (chunk.Texts[chunk.Count], chunk.Stamps[chunk.Count]) = _events.Dequeue();
        return true;
    }

    private void TakeValues(TableReader row)
    {
        _time = RecordedRows.Time(row, 0);
        for (var i = 0; i < _row.Length; i++)
            _row[i] = row.Number(FirstValue + i);
        _samplesLeft = _samplesPerRow;
    }

    private void TakeEvents(TableReader row)
    {
        if (row.Span(_firstEvent).IsEmpty)
            return;
        var (codes, dates) = (row.Text(_firstEvent).Split(':'), row.Text(_firstEvent + 1).Split(':'));
        var times = Array.ConvertAll(dates, date => row.TryNumber(date, out var time) ? time : double.NaN);
        if (times.Length != codes.Length || !Array.TrueForAll(times, double.IsFinite))
            throw row.Error("each code in 'Event Id' needs a time in 'Event Date'.");
        foreach (var stimulation in codes.Zip(times))
            _events.Enqueue(stimulation);
    }
}
