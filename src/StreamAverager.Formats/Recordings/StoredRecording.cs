using System.Numerics.Tensors;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A file of evenly spaced samples and a list of events, as a signal stream and a marker stream.</summary>
internal sealed class StoredRecording : FileRecording
{
    private readonly string _path;
    private readonly ISampleStore _store;
    private readonly Timeline _timeline;
    private readonly ReadReport _report;
    private readonly MarkerCursor _markers;
    private long _next;
    private int _seams;

    // The scales row after row, so that one multiplication serves a whole chunk. Empty if all are 1.
    private double[] _scales;

    /// <param name="path">The file.</param>
    /// <param name="signal">What the samples are.</param>
    /// <param name="store">The samples.</param>
    /// <param name="timeline">The events and seams.</param>
    /// <param name="report">Gets warnings and progress.</param>
    /// <param name="scales">For each channel, what a stored 1 is in its unit.</param>
    /// <param name="trigger">A channel whose onsets are markers too.</param>
    public StoredRecording(
        string path, StreamInfo signal, ISampleStore store, Timeline timeline, ReadReport report, double[]? scales = null,
        (Func<ISampleStore> Open, double Scale)? trigger = null)
    {
        (_path, _store, _timeline, _report) = (path, store, timeline, report);
        _scales = scales is null || scales.All(factor => factor == 1) ? [] : scales;
        var events = timeline.Events(store.Samples, path, report);
        Remarks = Remark.Among(events);
        var onsets = trigger is var (open, scale) ? TriggerEvents.Of(Levels(open, scale), timeline.Rate, path, report) : [];

        // A file may list the onsets of its own trigger channel, and they must not count twice.
        var listed = events.Select(OnSample).ToHashSet();
        _markers = new MarkerCursor(MarkerCursor.Merge(events, onsets.Where(onset => !listed.Contains(OnSample(onset)))));
        Streams = timeline.HasEvents || trigger is not null ? [signal, RecordedStreams.Markers(path)] : [signal];
    }

    public override IReadOnlyList<StreamInfo> Streams { get; }

    public override IReadOnlyList<Remark> Remarks { get; }

    public override double? TimeAt(double onset) => _timeline.TimeOf(onset * _timeline.Rate);

    public override bool Read(int stream, Chunk chunk)
    {
        try
        {
            return chunk.IsText ? _markers.Read(chunk) : ReadSamples(chunk);
        }
        catch (InvalidDataException error)
        {
            throw Files.Damaged(_path, error);
        }
    }

    public override void Dispose()
    {
        _store.Dispose();
        _markers.Dispose();
    }

    private (double, string) OnSample(RecordedEvent marker) => (Math.Round(marker.Time * _timeline.Rate), marker.Code);

    private bool ReadSamples(Chunk chunk)
    {
        chunk.Count = (int)Math.Min(chunk.Capacity, _store.Samples - _next);
        var values = chunk.Values.AsSpan(0, chunk.Count * chunk.Channels);
        _store.Read(_next, values);
        if (_scales.Length > 0)
        {
            while (_scales.Length < values.Length)
                _scales = [.. _scales, .. _scales];
            TensorPrimitives.Multiply(values, _scales.AsSpan(0, values.Length), values);
        }

        var (seams, rate) = (_timeline.Seams, _timeline.Rate);
        for (var i = 0; i < chunk.Count; i++, _next++)
        {
            if (_seams < seams.Count && seams[_seams].Sample == _next)
                _seams++;
            chunk.Stamps[i] = (_next / rate) + (_seams > 0 ? seams[_seams - 1].Delay : 0);
        }

        _report.Read((double)_next / Math.Max(_store.Samples, 1));
        return chunk.Count > 0;
    }

    private IEnumerable<(double, double)> Levels(Func<ISampleStore> open, double scale)
    {
        using var channel = open();
        var codes = new double[1024];
        for (long first = 0; first < channel.Samples; first += codes.Length)
        {
            var count = (int)Math.Min(codes.Length, channel.Samples - first);
            channel.Read(first, codes.AsSpan(0, count));
            for (var i = 0; i < count; i++)
                yield return (codes[i] * scale, _timeline.TimeOf(first + i));
        }
    }
}
