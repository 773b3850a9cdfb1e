using System.Numerics.Tensors;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A BrainVision header with its data and marker files, as a signal stream and a marker stream.</summary>
internal sealed class BrainVisionRecording : FileRecording
{
    private readonly ReadReport _report;
    private readonly ISampleStore _data;
    private readonly MarkerCursor _markers;
    private readonly Queue<(long Sample, double Delay)> _pauses;

    // The resolutions row after row, so that one multiplication scales a whole chunk.
    private double[] _resolutions;
    private long _next;
    private double _delay;

    public BrainVisionRecording(string path, ReadReport report)
    {
        var header = new BrainVisionHeader(path);
        var dataPath = header.FileOf("DataFile", ".eeg", report)
            ?? throw new InputException($"{path} has no data file. Put the one that its DataFile line names in the same folder.");
        var markerPath = header.FileOf("MarkerFile", header.HasExtraValue ? ".amrk" : ".vmrk", report);
        (_report, _resolutions) = (report, header.Resolutions);
        _data = header.IsBinary ? new BrainVisionBinary(header, dataPath, report) : new BrainVisionText(header, dataPath, report);
        try
        {
            if (_data.Samples < header.Samples)
                report.Warn(Invariant($"{dataPath} is cut short: its header gives {header.Samples} samples, and it has {_data.Samples}."));
            var markers = new BrainVisionMarkers(markerPath, header.Rate, _data.Samples, report);
            (_markers, _pauses, Remarks) = (new(markers.Events), new(markers.Pauses), Remark.Among(markers.Events));
        }
        catch
        {
            _data.Dispose();
            throw;
        }

        var signal = RecordedStreams.Signal(path, header.Rate, header.Channels);
        Streams = markerPath is null ? [signal] : [signal, RecordedStreams.Markers(path)];
    }

    public override IReadOnlyList<StreamInfo> Streams { get; }

    public override IReadOnlyList<Remark> Remarks { get; }

    public override double? TimeAt(double onset) =>
        onset + _pauses.LastOrDefault(pause => pause.Sample <= Math.Round(onset * Streams[0].Rate)).Delay;

    public override bool Read(int stream, Chunk chunk)
    {
        if (stream > 0)
            return _markers.Read(chunk);

        chunk.Count = (int)Math.Min(chunk.Capacity, _data.Samples - _next);
        var values = chunk.Values.AsSpan(0, chunk.Count * chunk.Channels);
        while (_resolutions.Length < values.Length)
            _resolutions = [.. _resolutions, .. _resolutions];
        _data.Read(_next, values);
        TensorPrimitives.Multiply(values, _resolutions.AsSpan(0, values.Length), values);

        var rate = Streams[0].Rate;
        for (var i = 0; i < chunk.Count; i++, _next++)
        {
            if (_pauses.TryPeek(out var pause) && pause.Sample == _next)
                _delay = _pauses.Dequeue().Delay;
            chunk.Stamps[i] = (_next / rate) + _delay;
        }

        _report.Read((double)_next / Math.Max(_data.Samples, 1));
        return chunk.Count > 0;
    }

    public override void Dispose()
    {
        _data.Dispose();
        _markers.Dispose();
    }
}
