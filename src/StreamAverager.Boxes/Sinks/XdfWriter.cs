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
    private const int BlockBytes = 256 << 10, MostWaitingBytes = 256 << 20;

    private readonly Dictionary<string, Input> _inputs = [];
    private BlockAppender? _file;
    private string _path = "";
    private uint _streams;
    private long _lost;

    public override long LostResults => _lost;

    public override void OnStart()
    {
        _path = Host.Run.OutputPath(settings.Path);
        if (Host.Run.Reads(_path))
        {
            Log.Information("{Path:l} is the recording that is being read, so it is left as it is", _path);
            return;
        }

        // A resumed run must not replace what was recorded before the break.
        if (Host.Run.Resumes && File.Exists(_path))
            _path = Files.NumberedAfter(_path).First(path => !File.Exists(path));
        foreach (var name in settings.Inputs)
        {
            var input = _inputs[name] = new Input(Host.BoxOf(name) as SourceBox);
            input.Source?.Listen(this, chunk => Record(input, chunk));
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
        Processed?.Track?.Add(block.Values, block.Stamps);
        SendIfFull(Processed);
    }

    public override void OnMarker(in Marker marker) => Processed?.Track?.AddText([marker.Code], marker.Time);

    public override void OnMatrix(in Matrix matrix)
    {
        if (Processed is { Track: { } track, Packer: { } packer })
            track.Add(packer.Pack(matrix, out var stamps), stamps);
        SendIfFull(Processed);
    }

    public override void OnTick() => Send();

    public override void OnEnd()
    {
        if (_file is null)
            return;
        foreach (var input in _inputs.Values)
            End(input);
        _file.Finish();
        Log.Information("Wrote {Path:l}", Path.GetFullPath(_path));
    }

    public void Dispose() => _file?.Dispose();

    /// <summary>The input that is calling, unless it is a source, whose data has been recorded before it was touched.</summary>
    private Input? Processed => _inputs.GetValueOrDefault(Sender) is { Source: null } input ? input : null;

    private void Announce(StreamInfo stream)
    {
        if (_inputs.TryGetValue(Sender, out var input))
            Follow(input, input.Source?.Stream ?? stream);
    }

    private void Record(Input input, in RawBlock chunk)
    {
        Follow(input, input.Source!.Stream!);
        if (!chunk.IsText)
            input.Track?.Add<double>(chunk.Values.Span, chunk.Stamps.Span, chunk.ClockOffset);
        for (var i = 0; chunk.IsText && i < chunk.Count; i++)
            input.Track?.AddText(chunk.Texts.Span.Slice(i * chunk.Channels, chunk.Channels), chunk.Stamps.Span[i], chunk.ClockOffset);
        SendIfFull(input);
    }

    // Each connection and each layout is a stream of its own in the file.
    private void Follow(Input input, StreamInfo stream)
    {
        if (!ReferenceEquals(input.Stream, stream))
            Begin(input, stream);
    }

    private void Begin(Input input, StreamInfo stream)
    {
        if (_file is null)
        {
            _file = new BlockAppender(Host, _path);
            _file.Block.WriteFileHeader(Host.Run.Clock.GetLocalNow());
        }

        Send();
        End(input);

        // Two boxes may read one stream, and a replay could not choose between two copies.
        var isRecorded = _inputs.Values.Any(other =>
            other.Track?.Stream is { } its && (ReferenceEquals(its, stream) || (its.Uid is not "" && its.Uid == stream.Uid)));
        (input.Stream, input.Track) = (stream, isRecorded ? null : new XdfTrack(++_streams, stream, _file.Block));
    }

    private void End(Input input)
    {
        // Conditions that turned up during the run are named only here.
        input.Track?.End(_file!.Block, input.Packer is { } packer ? MatrixDescription.ToXml(packer.Layout, OutletLayout.Rows) : null);
        input.Track = null;
    }

    private void SendIfFull(Input? input)
    {
        if (input?.Track?.WaitingBytes >= BlockBytes)
            Send();
    }

    private void Send()
    {
        if (_file is null)
            return;
        var before = _file.Block.WrittenCount;
        foreach (var input in _inputs.Values)
        {
            if (before < MostWaitingBytes)
                input.Track?.Collect(_file.Block);
            else if (input.Track?.Discard() is > 0 and var lost)
                Log.Warning("The disk is not keeping up: {Lost} samples were not recorded", _lost += lost);
        }

        if (_file.Block.WrittenCount > before)
            _file.Block.WriteBoundary();
        _file.Send();
    }

    private sealed class Input(SourceBox? source)
    {
        public SourceBox? Source => source;

        public StreamInfo? Stream { get; set; }

        public XdfTrack? Track { get; set; }

        public MatrixPacker? Packer { get; set; }
    }
}
