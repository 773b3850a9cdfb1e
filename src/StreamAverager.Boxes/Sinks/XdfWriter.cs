namespace StreamAverager.Boxes;

[BoxType("xdf-writer", StreamKind.None)]
[Description("Records streams in an XDF file, as LabRecorder does. Sources are recorded raw, so that --input repeats the run exactly.")]
internal sealed record XdfWriterSettings : BoxSettings
{
    [Input(StreamKind.Any), Description("The boxes whose streams to record, such as [eeg, markers].")]
    public required IReadOnlyList<string> Inputs { get; init; }

    [Description("The XDF file.")]
    public required string Path { get; init; }

    public override IEnumerable<string> OutputFiles => [Path];

    public override Box Create() => new XdfWriterBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Inputs.Count == 0)
            yield return new("inputs", "'inputs' must name at least one box.");
        if (System.IO.Path.GetExtension(Path).ToLowerInvariant() is ".xdfz" or ".gz")
            yield return new("path", "the file is not packed, so that it survives a killed run. End 'path' in .xdf, and gzip it later.");
        foreach (var problem in PathProblems(Path))
            yield return problem;
    }
}

internal sealed class XdfWriterBox(XdfWriterSettings settings) : Box, IRecorder, IDisposable
{
    private readonly Dictionary<string, Input> _inputs = [];
    private Recorder? _recorder;

    public override void OnStart()
    {
        if (Host.Run.LeavesAlone(settings.Path))
        {
            var path = Host.Run.OutputPath(settings.Path);
            if (Host.Run.Reads(path))
                Log.Information("{Path:l} is the recording that is being read, so it is left as it is", path);
            else if (settings.Inputs.Any(name => Host.BoxOf(name) is not SourceBox))
                Log.Warning(
                    "A session's {Path:l} holds only the sources. To record other boxes, give this one another path", settings.Path);
            return;
        }

        foreach (var name in settings.Inputs)
        {
            var input = _inputs[name] = new Input(Host.BoxOf(name) as SourceBox);
            input.Source?.Listen(this, stream => Follow(input, stream), block => Record(input, block));
        }
    }

    public override void OnLayout(SignalLayout layout) =>
        Announce(new StreamInfo(Sender, "Processed", layout.Channels.Count, layout.Rate, SampleFormat.Double64)
            .WithChannels(layout.Channels));

    public override void OnLayout(MarkerLayout layout) =>
        Announce(new StreamInfo(Sender, "ProcessedMarkers", 1, 0, SampleFormat.String).WithChannels(MarkerLayout.CodeOnly.Channels));

    public override void OnLayout(MatrixLayout layout)
    {
        var packer = new MatrixPacker(layout, OutletLayout.Rows);
        Announce(packer.Describe(Sender));
        Processed?.Packer = packer;
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (TrackOf(Processed) is not { } track)
            return;
        track.Add(block.Values, block.Stamps);
        _recorder!.SendIfFull(track);
    }

    public override void OnMarker(in Marker marker) => TrackOf(Processed)?.AddText([marker.Code], marker.Time);

    public override void OnMatrix(in Matrix matrix)
    {
        if (TrackOf(Processed) is not { } track)
            return;
        track.Add(Processed!.Packer!.Pack(matrix, out var stamps), stamps);
        _recorder!.SendIfFull(track);
    }

    public override void OnTick() => _recorder?.Send();

    public override void OnEnd()
    {
        foreach (var input in _inputs.Values)
            Follow(input, null);
        _recorder?.Finish();
    }

    public void Dispose() => _recorder?.Dispose();

    /// <summary>The input that is calling, unless it is a source, whose data has been recorded before it was touched.</summary>
    private Input? Processed => _inputs.GetValueOrDefault(Sender) is { Source: null } input ? input : null;

    private void Announce(StreamInfo stream)
    {
        if (Processed is { } input)
            Follow(input, stream);
    }

    private void Record(Input input, in RawBlock block)
    {
        if (TrackOf(input) is { } track)
            _recorder!.Add(track, block, input.Source!.UsesArrivalTimes);
    }

    private void Follow(Input input, StreamInfo? stream)
    {
        // Conditions that turned up during the run are named only in the footer.
        if (input.Track is { } track)
            _recorder!.End(track, input.Packer is { } packer ? MatrixDescription.ToXml(packer.Layout, OutletLayout.Rows) : null);
        (input.Due, input.Track) = (stream, null);
        TrackOf(input);
    }

    /// <summary>Null while there is nothing to record.</summary>
    private XdfTrack? TrackOf(Input? input) => Host.Run.IsMuted ? null : input?.Due is { } stream ? Begin(input, stream) : input?.Track;

    private XdfTrack? Begin(Input input, StreamInfo stream)
    {
        // Two boxes may read one stream, and a replay could not choose between two copies.
        var isRecorded = _inputs.Values.Any(other =>
            other.Track?.Stream is { } its && (ReferenceEquals(its, stream) || (its.Uid is not "" && its.Uid == stream.Uid)));
        input.Due = null;
        return input.Track = isRecorded ? null : (_recorder ??= new Recorder(Host, settings.Path)).Begin(stream, input.Source);
    }

    private sealed class Input(SourceBox? source)
    {
        public SourceBox? Source => source;

        /// <summary>The stream whose track has yet to begin.</summary>
        public StreamInfo? Due { get; set; }

        public XdfTrack? Track { get; set; }

        public MatrixPacker? Packer { get; set; }
    }
}
