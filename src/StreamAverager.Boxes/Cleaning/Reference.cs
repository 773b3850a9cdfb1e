namespace StreamAverager.Boxes;

[BoxType("reference", StreamKind.Any)]
[Description("Subtracts a new reference from every channel of a signal or of epochs. Triggers and other units are left alone.")]
internal sealed record ReferenceSettings : BoxSettings
{
    [Input(StreamKind.Signal | StreamKind.Matrices), Description("What to re-reference.")]
    public required string Input { get; init; }

    [Description("average (the default) for the mean of all channels, or the channels whose mean is the reference.")]
    public IReadOnlyList<string> To { get; init; } = ["average"];

    [Description("The label of the amplifier's own reference, such as FCz. It is first added as a last channel of zeros.")]
    public string? Implicit { get; init; }

    public override Box Create() => new ReferenceBox(this);

    public override IEnumerable<Problem> Problems() => To is [] ? [new("to", "'to' lists no channel. Name some, or write average.")] : [];
}

internal sealed class ReferenceBox(ReferenceSettings settings) : Box
{
    private readonly Scratch _output = new();
    private int[] _reference = [], _changed = [];
    private int _inputWidth, _width;

    public override void OnLayout(SignalLayout layout) => Choose(layout);

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.HasInterval || layout.Axis.Kind != AxisKind.Time)
            throw new SettingException("input", "only a signal or epochs can be re-referenced. Put this box earlier.");
        Choose(layout);
    }

    public override void OnSignal(in SignalBlock block) => Emit(block with { Values = Subtract(block.Values) });

    public override void OnMatrix(in Matrix matrix) => Emit(matrix with { Values = Subtract(matrix.Values) });

    private void Choose(Layout layout)
    {
        _inputWidth = layout.Channels.Count;
        int[] others = [.. layout.AllBut(layout.CodeChannels()).Where(i => Units.ToMicrovolts(layout.Channels[i].Unit) is null)];
        if (others.Length + layout.CodeChannels().Length == _inputWidth)
            others = [];
        if (others.Length > 0)
            Log.Information("No voltages, and so left alone: {Channels:l}", Spelling.List(others.Select(i => layout.Channels[i].Label)));
        if (settings.Implicit is { } label)
        {
            if (string.IsNullOrWhiteSpace(label) || layout.Labels.Contains(label, StringComparer.OrdinalIgnoreCase))
                throw new SettingException(
                    "implicit", $"'{label}' is empty or is a channel already. Name the electrode that is not recorded.");
            layout = layout with { Channels = [.. layout.Channels, new ChannelInfo(label, Units.Microvolts, "EEG")] };
        }

        (_changed, _width) = (layout.AllBut([.. layout.CodeChannels(), .. others]), layout.Channels.Count);
        var isAverage = settings.To is [var only] && only.Equals("average", StringComparison.OrdinalIgnoreCase);
        _reference = isAverage ? _changed : layout.IndicesOf(settings.To, "to");
        Emit(layout);
    }

    private Span<double> Subtract(ReadOnlySpan<double> values)
    {
        var output = _output.Take(values.Length / _inputWidth * _width);
        for (var sample = 0; sample < values.Length / _inputWidth; sample++)
        {
            var row = output.Slice(sample * _width, _width);
            row[^1] = 0;
            values.Slice(sample * _inputWidth, _inputWidth).CopyTo(row);
            double sum = 0;
            foreach (var channel in _reference)
                sum += row[channel];
            var level = sum / _reference.Length;
            foreach (var channel in _changed)
                row[channel] -= level;
        }

        return output;
    }
}
