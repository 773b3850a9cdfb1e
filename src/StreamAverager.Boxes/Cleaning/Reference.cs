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

    [Description("The channels to leave out of the average and unchanged, such as a bipolar EOG.")]
    public IReadOnlyList<string>? Exclude { get; init; }

    internal bool IsAverage => To is [var only] && only.Equals("average", StringComparison.OrdinalIgnoreCase);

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

        _changed = layout.AllBut([.. layout.CodeChannels(), .. others, .. layout.IndicesOf(settings.Exclude ?? [], "exclude")]);
        if (_changed is [] && settings.Exclude is not null)
            throw new SettingException("exclude", "no channel is left to re-reference. Exclude fewer.");

        (_reference, _width) = (settings.IsAverage ? _changed : Named(layout), layout.Channels.Count);
        if (settings.IsAverage)
            ReviewAverage(Array.ConvertAll(_reference, i => layout.Channels[i]));
        Emit(layout);
    }

    private int[] Named(Layout layout)
    {
        try
        {
            return layout.IndicesOf(settings.To, "to");
        }
        catch (SettingException unknown) when (settings.Implicit is null)
        {
            throw new SettingException("to", $"{unknown.Message} If the recording was made against it, name it as 'implicit'.");
        }
    }

    private void ReviewAverage(ChannelInfo[] channels)
    {
        if (channels is [var only])
            Host.Advise($"The average reference has only one channel, so it makes {only.Label} zero. Put it before the box that selects.");
        if (Spelling.List(channels.Where(channel => channel.IsOtherPotential()).Select(channel => channel.Label)) is not "" and var others)
        {
            Host.Advise($"The average reference takes in {others}, and so spreads blinks, heart or muscle to every channel. "
                + $"Set 'exclude: [{string.Join(", ", (settings.Exclude ?? []).Append(others))}]'.");
        }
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
