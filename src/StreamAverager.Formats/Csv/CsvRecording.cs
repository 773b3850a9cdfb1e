using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A table with a row for each sample, plain or a headset's own, as a signal stream and a marker stream.</summary>
internal sealed class CsvRecording : FileRecording
{
    private const int RowsMeasured = 100_000;

    private readonly CsvLayout _layout;
    private readonly ReadReport _report;
    private readonly (int Column, Blank Blank)[] _channels;
    private readonly double[] _latest;
    private readonly RowClock _clock;
    private readonly Func<double, double> _even;

    // The two streams are read at their own pace, so each has its own place in the file.
    private readonly RecordedRows _signal;
    private readonly MarkerCursor _markers;

    public CsvRecording(TableHead head, ReadReport report)
    {
        (_layout, _report) = (new CsvLayout(head, report), report);
        var (path, columns) = (head.Path, _layout.Columns);
        var (stamps, wordy) = Survey();
        var timing = new CsvTiming(_layout, stamps, RecordedRows.Samples(_layout, report, (_, stamp) => stamp), report);
        var numeric = columns.Others.Except(wordy).ToList();
        if (numeric.Count == 0)
            throw new InputException($"{path} has no channel columns. A recording needs a time column and at least one of numbers.");

        // A headset's export is expected to have columns of text.
        var missed = wordy.Where(column => _layout.Headset is null ? !columns.HoldsCodes(column) : _layout.Electrodes.Contains(column));
        if (missed.Select(column => _layout.Headings[column]).ToList() is [_, ..] names)
            report.Warn($"{path}: columns without numbers are left out: {Spelling.List(names)}. For codes, use the name 'marker'.");
        if (_layout.Headset is { Columns: not null } headset)
            report.Note($"{path} has no header, and is read as an export of {headset.Name}.");

        var channels = WithUnits(numeric.ConvertAll(_layout.Describe));
        _channels = [.. numeric.Zip(channels, (column, channel) =>
            (column, columns.HoldsCodes(column) ? Blank.Zero : channel.Unit == Units.Arbitrary ? Blank.Held : Blank.Missing))];
        var signal = RecordedStreams.Signal(path, timing.Rate, channels);
        Streams = columns.HasMarkers ? [signal, RecordedStreams.Markers(path)] : [signal];
        (_latest, _clock, _even, _signal) = (new double[_channels.Length], new(_layout), timing.Start(), new(_layout.Open, report));
        _markers = new(new CsvMarkers(_layout, timing, report).All(isTriggerWordy: wordy.Contains(columns.Trigger ?? -1)));
    }

    /// <summary>What a cell without a number stands for.</summary>
    private enum Blank
    {
        Missing,

        /// <summary>In a column of codes, none.</summary>
        Zero,

        /// <summary>In the column of a headset's slower sensor, its last value.</summary>
        Held,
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

    // Where some headings give a voltage, the sensors among those that give none have none.
    private static List<ChannelInfo> WithUnits(List<ChannelInfo> channels)
    {
        var hasUnits = channels.Exists(channel => channel.Unit is not "");
        return channels.ConvertAll(channel =>
            channel is { Unit: "", Type: "" } && !(hasUnits && channel.IsOtherSensor())
                ? channel with { Unit = Units.Microvolts }
                : channel);
    }

    private void TakeSample(TableReader row, Chunk chunk)
    {
        if (_layout.IsEvent(row))
            return;
        var values = chunk.Values.AsSpan(chunk.Count * _channels.Length);
        chunk.Stamps[chunk.Count] = _even(_clock.SecondsOf(row));
        for (var i = 0; i < _channels.Length; i++)
        {
            var (column, blank) = _channels[i];
            values[i] = blank switch
            {
                Blank.Zero => row.TryNumber(column, out var code) && double.IsFinite(code) ? code : 0,
                Blank.Held => _latest[i] = row.Number(column) is var value && double.IsFinite(value) ? value : _latest[i],
                _ => row.Number(column),
            };
        }

        chunk.Count++;
    }

    /// <summary>The stamps of the first rows, and the columns that have no number there.</summary>
    private (List<double> Stamps, List<int> Wordy) Survey()
    {
        var wordy = _layout.Columns.Others.ToList();
        return ([.. RecordedRows.Samples(_layout, _report, Look).Take(RowsMeasured)], wordy);

        double Look(TableReader row, double stamp)
        {
            for (var i = wordy.Count - 1; i >= 0; i--)
            {
                if (!row.Span(wordy[i]).IsEmpty && row.TryNumber(wordy[i], out _))
                    wordy.RemoveAt(i);
            }

            _report.Scanned(row.Fraction);
            return stamp;
        }
    }
}
