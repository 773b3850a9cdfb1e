namespace StreamAverager.Boxes;

internal sealed class FilterBox(FilterSettings settings) : Box
{
    private readonly Scratch _output = new();
    private SectionFilter _filter = null!;
    private int[] _untouched = [];
    private int _width;

    public override void OnLayout(SignalLayout layout)
    {
        (_untouched, _width) = (layout.CodeChannels(), layout.Channels.Count);
        _filter = new SectionFilter(settings.SectionsAt(layout.Rate), _width);
        Emit(layout);
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (block.AfterBreak)
            _filter.Restart();
        var output = _output.Take(block.Values.Length);
        _filter.Apply(block.Values, output);
        foreach (var channel in _untouched)
        {
            for (var at = channel; at < output.Length; at += _width)
                output[at] = block.Values[at];
        }

        Emit(block with { Values = output });
    }
}

internal sealed class ZeroPhaseBox(FilterSettings settings) : Box
{
    private ZeroPhaseFilter _filter = null!;
    private bool _isAfterBreak;

    public override void OnLayout(SignalLayout layout)
    {
        var length = Math.Ceiling(settings.HeldBack.Least * layout.Rate / settings.BlocksAhead);
        Limits.CheckMemory(ZeroPhaseFilter.BytesFor(layout.Channels.Count, length, settings.BlocksAhead), "lookahead");
        _filter = new(
            settings.SectionsAt(layout.Rate), layout.Channels.Count, layout.CodeChannels(), (int)length, settings.BlocksAhead, Send);
        Emit(layout);
    }

    public override void OnSignal(in SignalBlock block)
    {
        if (block.AfterBreak)
            _filter.Restart();
        _isAfterBreak |= block.AfterBreak;
        _filter.Add(block.Values, block.Stamps);
    }

    public override void OnFlush() => _filter.Flush();

    private void Send(ReadOnlySpan<double> values, ReadOnlySpan<double> stamps)
    {
        Emit(new SignalBlock(values, stamps, _isAfterBreak));
        _isAfterBreak = false;
    }
}
