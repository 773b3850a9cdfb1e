namespace StreamAverager.Boxes;

[BoxType("select", StreamKind.Any)]
[Description("Keeps some channels of a signal or of matrices, in the order given.")]
internal sealed record SelectSettings : BoxSettings
{
    [Input(StreamKind.Signal | StreamKind.Matrices), Description("What to select from.")]
    public required string Input { get; init; }

    [Description("The labels, or numbers from 1, of the channels to keep. By default all.")]
    public IReadOnlyList<string>? Channels { get; init; }

    [Remedy("Leave out"), Description("The channels to leave out.")]
    public IReadOnlyList<string>? Exclude { get; init; }

    public override Box Create() => new SelectBox(this);

    public int[] KeptOf(Layout layout) =>
    [
        .. (Channels is null ? layout.AllBut([]) : layout.IndicesOf(Channels, "channels"))
            .Except(layout.IndicesOf(Exclude ?? [], "exclude")),
    ];

    public override IEnumerable<Problem> Problems()
    {
        if (Channels is [] || (Channels is null && Exclude is null))
            yield return new("channels", "no channel is chosen. List some under 'channels' or 'exclude'.");
    }
}

internal sealed class SelectBox(SelectSettings settings) : Box
{
    private readonly Scratch _values = new(), _error = new(), _low = new(), _up = new();
    private int[] _kept = [];
    private int _width;

    public override void OnLayout(SignalLayout layout) => Choose(layout);

    public override void OnLayout(MatrixLayout layout) => Choose(layout);

    public override void OnSignal(in SignalBlock block) => Emit(block with { Values = Pick(block.Values, _values) });

    public override void OnMatrix(in Matrix matrix) => Emit(matrix with
    {
        Values = Pick(matrix.Values, _values),
        Error = Pick(matrix.Error, _error),
        Low = Pick(matrix.Low, _low),
        Up = Pick(matrix.Up, _up),
    });

    private void Choose(Layout layout)
    {
        (_kept, _width) = (settings.KeptOf(layout), layout.Channels.Count);
        if (_kept.Length == 0)
            throw new SettingException("exclude", "no channel is left. Exclude fewer.");
        Emit(layout with { Channels = Array.ConvertAll(_kept, i => layout.Channels[i]) });
    }

    private Span<double> Pick(ReadOnlySpan<double> values, Scratch scratch)
    {
        var picked = scratch.Take(values.Length / _width * _kept.Length);
        for (int row = 0, at = 0; row < values.Length; row += _width)
        {
            foreach (var channel in _kept)
                picked[at++] = values[row + channel];
        }

        return picked;
    }
}
