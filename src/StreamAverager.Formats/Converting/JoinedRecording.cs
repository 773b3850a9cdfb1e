using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>An event at a position among samples that count from 0, and how many of them it lasts.</summary>
internal readonly record struct PlacedEvent(double Position, string Code, double Samples = 0);

/// <summary>A recording as most formats hold one: a single signal, with its samples back to back and its events on them.</summary>
internal sealed class JoinedRecording
{
    private const int BufferValues = 1 << 16;

    private readonly string _path;
    private readonly IRecording _recording;
    private readonly ReadReport _report;
    private readonly CancellationToken _stop;
    private readonly List<int> _parts;
    private readonly double[] _toMicrovolts;
    private readonly SampleTimes _times;

    /// <param name="path">Its file.</param>
    /// <param name="recording">The recording.</param>
    /// <param name="name">The stream to take, where there is a choice.</param>
    /// <param name="report">Hears of what is left out.</param>
    /// <param name="stop">Ends the copying.</param>
    public JoinedRecording(string path, IRecording recording, string? name, ReadReport report, CancellationToken stop)
    {
        (_path, _recording, _report, _stop) = (path, recording, report, stop);
        _parts = ChooseSignal(name);
        var signal = recording.Streams[_parts[0]];
        var described = signal.Channels;
        var labels = Spelling.Distinct([.. described.Select(channel => channel.Label)], signal.ChannelCount, "");
        var channels = labels.Select((label, i) => (described.ElementAtOrDefault(i) ?? new("")) with { Label = label }).ToList();
        var scales = channels.ConvertAll(channel =>
            channel.CarriesCodes() ? null : Units.ToMicrovolts(channel.Unit is "" && IsEeg(signal) ? Units.Microvolts : channel.Unit));
        Channels = [.. channels.Zip(scales, (channel, scale) => scale is null ? channel : channel with { Unit = Units.Microvolts })];
        (Rate, Bad, _times, _toMicrovolts) = (signal.Rate, signal.BadChannels(), new(signal.Rate), [.. scales.Select(scale => scale ?? 1)]);
    }

    /// <summary>The channels, with voltages in microvolts.</summary>
    public IReadOnlyList<ChannelInfo> Channels { get; }

    public IReadOnlyList<string> Bad { get; }

    public double Rate { get; }

    /// <summary>How many have been copied.</summary>
    public long Samples { get; private set; }

    /// <summary>Hands on all samples, in buffers of which only the last may be shorter.</summary>
    /// <param name="scales">What each channel is multiplied by.</param>
    /// <param name="write">Takes a buffer, one row per sample.</param>
    public void CopySamples(double[] scales, Action<ReadOnlySpan<float>> write)
    {
        var factors = scales.Zip(_toMicrovolts, (scale, toMicrovolts) => scale * toMicrovolts).ToArray();
        var (buffer, filled) = (new float[Math.Max(BufferValues / factors.Length, 1) * factors.Length], 0);
        foreach (var part in _parts)
        {
            while (_recording.Read(part, _recording.Streams[part].BlockSamples()) is { Count: > 0 } block)
            {
                _stop.ThrowIfCancellationRequested();
                _times.Add(block);
                Samples += block.Count;
                for (var rest = block.Values.Span; !rest.IsEmpty; rest = rest[factors.Length..])
                {
                    for (var i = 0; i < factors.Length; i++)
                        buffer[filled++] = (float)(rest[i] * factors[i]);
                    if (filled == buffer.Length)
                        Flush();
                }
            }

            _times.Break();
        }

        if (Samples == 0)
            throw new InputException($"{_path} has no samples, so there is nothing to convert.");
        if (filled > 0)
            Flush();

        void Flush()
        {
            write(buffer.AsSpan(0, filled));
            filled = 0;
        }
    }

    /// <summary>The markers and the seams in order, once the samples are copied.</summary>
    /// <param name="seam">What the format calls a seam.</param>
    /// <param name="seamLead">How far before the first sample after it the format puts one.</param>
    public List<PlacedEvent> Events(string seam, double seamLead)
    {
        var seams = _times.Seams.ToHashSet();
        if (seams.Count > 0)
            _report.Warn(
                Invariant($"The signal has {seams.Count} gaps. Its samples are written back to back, with '{seam}' at each seam."));
        var markers = Markers().Where(marker =>
            marker.Code != seam || !(seams.Contains((long)marker.Position) || seams.Contains((long)marker.Position + 1)));
        return [.. seams.Select(sample => new PlacedEvent(sample - seamLead, seam)).Concat(markers).OrderBy(placed => placed.Position)];
    }

    private static bool IsEeg(StreamInfo stream) => stream.Type.Equals("EEG", StringComparison.OrdinalIgnoreCase);

    private List<PlacedEvent> Markers()
    {
        var (placed, outside, doubtful) = (new List<PlacedEvent>(), 0, 0);
        var spans = _recording.Remarks.ToLookup(remark => (remark.Time, remark.Text), remark => remark.Seconds);
        foreach (var (stream, info) in _recording.Streams.Index().Where(stream => stream.Item.IsMarkers()))
        {
            if (info.ChannelCount > 1)
                _report.Warn($"Only the first channel of {info} is written, as its markers' codes.");
            var previous = 0L;
            foreach (var (time, code, _) in MarkerCursor.Of(_recording, stream).Where(marker => marker.Code.Trim() is not ""))
            {
                _stop.ThrowIfCancellationRequested();

                // Where a time occurs twice, the order of the markers tells which is meant. A span may begin before the signal.
                var (samples, seconds) = (_times.At(time).ToList(), spans[(time, code.Trim())].DefaultIfEmpty().Max());
                doubtful += samples.Count > 1 ? 1 : 0;
                if (samples.Count > 0)
                {
                    previous = samples.FirstOrDefault(sample => sample >= previous, samples[^1]);
                    placed.Add(new(previous, MarkerCursor.Plain(code), Math.Min(seconds * Rate, Samples - previous)));
                }
                else if (seconds > 0 && _times.At(time + seconds).ToList() is [var end, ..])
                {
                    var start = _times.Seams.LastOrDefault(first => first <= end);
                    placed.Add(new(start, MarkerCursor.Plain(code), end - start));
                }
                else
                {
                    outside++;
                }
            }
        }

        if (outside > 0)
            _report.Warn(Invariant($"{outside} markers lie in a gap or outside the signal, so they have no sample and are left out."));
        if (doubtful > 0)
            _report.Warn(
                Invariant($"The stamps step back, and {doubtful} markers have a time that occurs twice. They are placed by their order."));
        return placed;
    }

    /// <summary>The signal's stream, and those that resume it with the same channels and rate.</summary>
    private List<int> ChooseSignal(string? name)
    {
        var streams = _recording.Streams;
        var signals = Enumerable.Range(0, streams.Count).Where(i => !streams[i].IsMarkers() && !_recording.IsEmpty(i)).ToList();
        var sources = signals.FindAll(i => streams[i].Rate > 0 && !signals.Exists(earlier => _recording.Resumes(i, earlier)));
        var fitting = sources.FindAll(i => name is null ? sources.Count == 1 || IsEeg(streams[i]) : streams[i].Name == name);
        if (fitting is not [var first])
        {
            throw new InputException(sources.Count == 0
                ? $"{_path} has no signal with a regular rate, so there is nothing to convert."
                : $"{_path} has the signals {Spelling.List(sources.Select(i => streams[i].ToString()))}. Name one with --stream.");
        }

        var parts = signals.FindAll(i => i == first || (_recording.Resumes(i, first) && streams[i].Rate == streams[first].Rate
            && streams[i].ChannelCount == streams[first].ChannelCount && streams[i].Channels.SequenceEqual(streams[first].Channels)));
        if (signals.Except(parts).Select(i => streams[i].ToString()).ToList() is [_, ..] others)
            _report.Warn($"The file can hold one signal, so these are left out: {Spelling.List(others)}.");
        return parts;
    }
}
