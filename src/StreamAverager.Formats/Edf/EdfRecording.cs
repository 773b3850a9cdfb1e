using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>An EDF, EDF+ or BDF file, as one signal stream at its highest rate and a marker stream.</summary>
internal sealed class EdfRecording : FileRecording
{
    private readonly EdfHeader _header;
    private readonly ReadReport _report;
    private readonly List<EdfSignal> _signals;
    private readonly EdfRecords _records;
    private readonly Lazy<List<RecordedEvent>> _annotations;
    private readonly MarkerCursor _markers;
    private readonly int _recordSamples;
    private double[] _column = [];
    private long _next;

    public EdfRecording(string path, ReadReport report)
    {
        using (var file = new FileWindow(path))
            (_header, _report) = (new EdfHeader(file, report), report);
        _signals = _header.Signals.FindAll(signal => signal is { IsAnnotations: false, Samples: > 0 });
        _recordSamples = _signals.Select(signal => signal.Samples).DefaultIfEmpty().Max();
        report.WarnOfSlower(path, _signals.Where(signal => signal.Samples < _recordSamples).Select(signal => signal.Channel.Label));

        var rate = _recordSamples / _header.RecordSeconds;
        List<StreamInfo> streams = _signals.Count == 0 ? [] : [RecordedStreams.Signal(path, rate, Channels())];
        if (_header.Signals.Exists(signal => signal.IsAnnotations || signal.IsStatus))
            streams.Add(RecordedStreams.Markers(path));
        _annotations = new(() => EdfEvents.Annotations(_header, path, report));
        (Streams, _records, _markers) = (streams, new(_header, path, report), new(EdfEvents.Of(_header, _annotations, path, report)));
    }

    public override IReadOnlyList<StreamInfo> Streams { get; }

    public override IReadOnlyList<Remark> Remarks => Remark.Among(_annotations.Value);

    public static bool Fits(FileStart file) =>
        file.Bytes.StartsWith("0       "u8) || (file.Bytes is [0xFF, .. var maker] && maker.StartsWith("BIOSEMI"u8));

    public override bool Read(int stream, Chunk chunk)
    {
        if (chunk.IsText)
            return _markers.Read(chunk);

        if (_column.Length <= chunk.Capacity)
            _column = new double[chunk.Capacity + 1];
        var (total, rate) = (_header.Records * _recordSamples, Streams[0].Rate);
        for (chunk.Count = 0; chunk.Count < chunk.Capacity && _next < total;)
        {
            var (record, first) = Math.DivRem(_next, _recordSamples);
            var count = (int)Math.Min(chunk.Capacity - chunk.Count, _recordSamples - first);
            _records.Load(record);
            var start = _records.TimeOf(record);
            for (var i = 0; i < count; i++)
                chunk.Stamps[chunk.Count + i] = start + ((first + i) / rate);
            for (var channel = 0; channel < _signals.Count; channel++)
                Fill(chunk.Values.AsSpan((chunk.Count * _signals.Count) + channel), record, _signals[channel], first, count);
            (chunk.Count, _next) = (chunk.Count + count, _next + count);
        }

        _report.Read((double)_next / Math.Max(total, 1));
        return chunk.Count > 0;
    }

    public override void Dispose()
    {
        _records.Dispose();
        _markers.Dispose();
    }

    // Channels that share a label are numbered from 0, as MNE-Python does, so that one list of channels serves both.
    private List<ChannelInfo> Channels()
    {
        var byLabel = _signals.ToLookup(signal => signal.Channel.Label);
        var seen = new Dictionary<string, int>();
        return _signals.ConvertAll(signal => signal.Channel is { Label: not "" and var label } && byLabel[label].Count() > 1
            ? signal.Channel with { Label = Invariant($"{label}-{seen[label] = seen.GetValueOrDefault(label, -1) + 1}") }
            : signal.Channel);
    }

    private void Fill(Span<double> column, long record, EdfSignal signal, long first, int count)
    {
        var (from, stride, values) = (Own(first), _signals.Count, _column);
        _records.Read(record, signal, from, values.AsSpan(0, Own(first + count - 1) - from + 1));
        var isSlower = signal.Samples < _recordSamples;
        for (var i = 0; i < count; i++)
            column[i * stride] = values[isSlower ? Own(first + i) - from : i];

        int Own(long sample) => (int)(sample * signal.Samples / _recordSamples);
    }
}
