using System.Xml.Linq;

namespace StreamAverager.Boxes;

[BoxType("lsl-averages", StreamKind.Matrices)]
[Description("Reads the averages that another node's lsl-outlet publishes, with 'layout' rows or flat.")]
internal sealed record LslAveragesSettings : BoxSettings
{
    [Description("Which stream to read. Each part that is given must match exactly. By default, the stream of type ERP.")]
    public StreamChoice Stream { get; init; } = new() { Type = "ERP" };

    public override Box Create() => new LslAveragesBox(this);
}

internal sealed class LslAveragesBox(LslAveragesSettings settings) : SourceBox(settings.Stream)
{
    private XElement? _description;
    private MatrixUnpacker _unpacker = null!;

    protected override void OnOpen(StreamInfo stream)
    {
        var (layout, form) = MatrixDescriptionReader.Read(stream);
        var description = MatrixDescription.ToXml(layout, form);
        _unpacker = new MatrixUnpacker(layout, form);
        if (stream.Format == SampleFormat.String || stream.ChannelCount != _unpacker.Width)
        {
            throw new SettingException(
                "stream", Invariant($"{stream} does not have the {_unpacker.Width} numeric channels that it describes."));
        }

        if (!XNode.DeepEquals(description, _description))
            Emit(layout);
        _description = description;
    }

    protected override void OnChunk(in RawBlock chunk)
    {
        var broken = _unpacker.Broken;
        for (var sample = 0; sample < chunk.Count; sample++)
        {
            if (_unpacker.Take(chunk.Values.Span.Slice(sample * chunk.Channels, chunk.Channels)))
            {
                // Single epochs start an account here. Averages have none.
                var matrix = _unpacker.ToMatrix(chunk.TimeOf(sample));
                Host.Count(Outcome.Received, _unpacker.Layout.Conditions[matrix.Condition]);
                Emit(matrix);
            }
        }

        if (_unpacker.Broken > broken)
            Log.Warning("An average came only in part, or with a wrong count or condition, and is left out");
    }
}
