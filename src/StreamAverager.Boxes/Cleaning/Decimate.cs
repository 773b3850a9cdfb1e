namespace StreamAverager.Boxes;

[BoxType("decimate", StreamKind.Signal)]
[Description("Lowers a signal's rate, after an anti-aliasing filter. Latencies stay true, but results come 10 of the new samples later.")]
internal sealed record DecimateSettings : BoxSettings
{
    [Input(StreamKind.Signal), Description("The signal to decimate.")]
    public required string Input { get; init; }

    [Range(1, 1000), Description("Keep one sample in this many.")]
    public required int Factor { get; init; }

    public override Box Create() => new DecimateBox(Factor);
}

internal sealed class DecimateBox(int factor) : Box
{
    private readonly Scratch _values = new(), _stamps = new();
    private Decimator? _decimator;
    private int _width;
    private bool _isAfterBreak;

    public override void OnLayout(SignalLayout layout)
    {
        _width = layout.Channels.Count;
        Limits.CheckMemory(2.0 * Decimator.Reach * factor * _width * sizeof(double), "factor");
        _decimator = factor > 1 ? new Decimator(_width, factor, layout.CodeChannels()) : null;
        Emit(layout with { Rate = layout.Rate / factor });
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (_decimator is null)
        {
            Emit(block);
            return;
        }

        if (block.AfterBreak)
            _decimator.Restart();
        _isAfterBreak |= block.AfterBreak;

        var stamps = _stamps.Take((block.Stamps.Length / factor) + 1);
        var values = _values.Take(stamps.Length * _width);
        var count = _decimator.Apply(block.Values, block.Stamps, values, stamps);
        Emit(new SignalBlock(values[..(count * _width)], stamps[..count], _isAfterBreak));
        _isAfterBreak &= count == 0;
    }
}
