namespace StreamAverager.Boxes;

[BoxType("reference", StreamKind.Any)]
[Description("Subtracts a new reference from every channel of a signal or of epochs. Trigger channels are left alone.")]
internal sealed record ReferenceSettings : BoxSettings
{
    [Input(StreamKind.Signal | StreamKind.Matrices), Description("What to re-reference.")]
    public required string Input { get; init; }

    [Description("average (the default) for the mean of all channels, or the channels whose mean is the reference.")]
    public IReadOnlyList<string> To { get; init; } = ["average"];

    public override Box Create() => new ReferenceBox(this);

    public override IEnumerable<Problem> Problems() => To is [] ? [new("to", "'to' lists no channel. Name some, or write average.")] : [];
}

internal sealed class ReferenceBox(ReferenceSettings settings) : Box
{
    private readonly Scratch _output = new();
    private int[] _reference = [], _changed = [];
    private int _width;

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
        (_changed, _width) = (layout.AllBut(layout.CodeChannels()), layout.Channels.Count);
        var isAverage = settings.To is [var only] && only.Equals("average", StringComparison.OrdinalIgnoreCase);
        _reference = isAverage ? _changed : layout.IndicesOf(settings.To, "to");
        Emit(layout);
    }

    private Span<double> Subtract(ReadOnlySpan<double> values)
    {
        var output = _output.Take(values.Length);
        values.CopyTo(output);
        for (var start = 0; start < output.Length; start += _width)
        {
            var row = output.Slice(start, _width);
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
