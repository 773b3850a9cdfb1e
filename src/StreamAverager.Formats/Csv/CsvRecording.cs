using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A CSV with a time column, channel columns and perhaps a marker column, as a signal stream and a marker stream.</summary>
internal sealed class CsvRecording : IRecording
{
    private readonly int _time;
    private readonly int? _marker;
    private readonly int[] _channels;

    // The two streams are read at their own pace, so each has its own place in the file.
    private readonly Lazy<TableReader> _signal, _markers;

    public CsvRecording(string path)
    {
        using var table = TableReader.Open(path);
        _time = table.Find("time", "times", "timestamp", "timestamps", "time_stamp", "t") ?? 0;
        _marker = table.Find("marker", "markers", "marker0", "event", "events", "trigger", "stim");
        _channels = [.. Enumerable.Range(0, table.Columns.Count).Where(column => column != _time && column != _marker)];
        if (_channels.Length == 0)
            throw new InputException($"{path} has no channel columns. A recording needs a time column and at least one channel.");

        var name = Path.GetFileNameWithoutExtension(path);
        var signal = new StreamInfo(name, "EEG", _channels.Length, MeasureRate(table), SampleFormat.Double64)
            .WithChannels(_channels.Select(column => new ChannelInfo(table.Columns[column], "microvolts")));
        Streams = _marker is null ? [signal] : [signal, new StreamInfo($"{name}-markers", "Markers", 1, 0, SampleFormat.String)];
        (_signal, _markers) = (new(() => TableReader.Open(path)), new(() => TableReader.Open(path)));
    }

    public IReadOnlyList<StreamInfo> Streams { get; }

    public bool Read(int stream, Chunk chunk)
    {
        var table = (stream == 0 ? _signal : _markers).Value;
        for (chunk.Count = 0; chunk.Count < chunk.Capacity && table.Read();)
        {
            if (stream == 0)
            {
                for (var i = 0; i < _channels.Length; i++)
                    chunk.Values[(chunk.Count * _channels.Length) + i] = table.Number(_channels[i]);
            }
            else if (table.TryNumber(_marker!.Value, out var code) && code is 0 or double.NaN)
            {
                continue;
            }
            else
            {
                chunk.Texts[chunk.Count] = table.Text(_marker.Value);
            }

            chunk.Stamps[chunk.Count++] = table.Number(_time);
        }

        return chunk.Count > 0;
    }

    public void Dispose()
    {
        foreach (var table in new[] { _signal, _markers }.Where(table => table.IsValueCreated))
            table.Value.Dispose();
    }

    private double MeasureRate(TableReader table)
    {
        var stamps = new List<double>();
        while (stamps.Count < 100_000 && table.Read())
            stamps.Add(table.Number(_time) is var stamp && double.IsFinite(stamp) ? stamp : throw table.Error("the time is missing."));

        // Gaps must not count as slow sampling.
        var steps = stamps.Zip(stamps.Skip(1), (earlier, later) => later - earlier).Order().ToList();
        var longest = steps.Count == 0 ? 0 : 3 * steps[(int)(0.99 * (steps.Count - 1))];
        var rate = 1 / steps.Where(step => Math.Abs(step) <= longest).DefaultIfEmpty().Average();
        if (!double.IsFinite(rate) || rate <= 0)
            throw new InputException($"{table.Path}: column '{table.Columns[_time]}' must hold rising times in seconds, in two rows or more.");
        return Math.Abs(rate - Math.Round(rate)) <= 0.001 * rate ? Math.Round(rate) : rate;
    }
}
