namespace StreamAverager.Boxes;

[BoxType("derive", StreamKind.Any)]
[Description("Makes new channels as weighted sums of those of a signal or of matrices, such as a bipolar EOG or the mean of a region.")]
internal sealed record DeriveSettings : BoxSettings
{
    [Input(StreamKind.Signal | StreamKind.Matrices), Description("What to derive from.")]
    public required string Input { get; init; }

    [Description("The formulas by label, such as { VEOG: Fp1 - EOG1, ROI: (P3 + Pz + P4) / 3 }. A label that exists is replaced.")]
    public required IReadOnlyDictionary<string, string> Channels { get; init; }

    [Description("Keep the input's channels too, ahead of the new ones.")]
    public bool Keep { get; init; } = true;

    [Range(1, Limits.Channels), Description("Refuse an input with any other number of channels. For formulas by position: $1 - $2.")]
    public int? ExpectChannels { get; init; }

    public override Box Create() => new DeriveBox(this);

    public override IEnumerable<Problem> Problems()
    {
        List<Problem> problems = Channels.Count == 0
            ? [new("channels", "'channels' has no formula. Write one like VEOG: Fp1 - EOG1.")]
            : [];
        foreach (var (label, formula) in Channels)
        {
            try
            {
                LinearFormula.Parse(formula);
            }
            catch (FormatException error)
            {
                problems.Add(new($"channels.{label}", $"the formula of '{label}' cannot be used: {error.Message}."));
            }
        }

        return problems;
    }
}

internal sealed class DeriveBox(DeriveSettings settings) : Box
{
    private readonly Scratch _output = new();
    private (int Column, (int Channel, double Weight)[] Terms)[] _formulas = [];
    private int _inputWidth, _width;

    public override void OnLayout(SignalLayout layout) => Plan(layout);

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.HasInterval)
            throw new SettingException(
                "input", "the interval of a sum does not follow from those of its terms. Put this box before the average.");
        Plan(layout);
    }

    public override void OnSignal(in SignalBlock block) => Emit(block with { Values = Derive(block.Values) });

    public override void OnMatrix(in Matrix matrix) => Emit(matrix with { Values = Derive(matrix.Values) });

    /// <summary>$3 is the third channel, even where another has the label 3.</summary>
    private static int IndexOf(string name, Layout layout, string setting) =>
        name is ['$', .. var digits] && int.TryParse(digits, out var number) && number >= 1 && number <= layout.Channels.Count
            ? number - 1
            : layout.IndexOf(name, setting);

    private void Plan(Layout layout)
    {
        if (settings.ExpectChannels is { } expected && expected != layout.Channels.Count)
        {
            throw new SettingException("expect_channels", Invariant(
                $"the formulas are for {expected} channels, but the input has {layout.Channels.Count}: {Spelling.List(layout.Labels)}. ")
                + Invariant($"Select the {expected} that they were made for, in their order."));
        }

        List<ChannelInfo> channels = settings.Keep ? [.. layout.Channels] : [];
        _formulas = [.. settings.Channels.Select(formula => Place(formula.Key, formula.Value))];
        (_inputWidth, _width) = (layout.Channels.Count, channels.Count);
        Emit(layout with { Channels = channels });

        (int, (int, double)[]) Place(string label, string formula)
        {
            (int Channel, double Weight)[] terms =
                [.. LinearFormula.Parse(formula).Select(term => (IndexOf(term.Key, layout, $"channels.{label}"), term.Value))];
            var derived = new ChannelInfo(label, layout.Channels[terms[0].Channel].Unit);
            if (channels.FindIndex(channel => channel.Label == label) is >= 0 and var column)
                channels[column] = derived;
            else
                channels.Add(derived);
            return (channels.IndexOf(derived), terms);
        }
    }

    private Span<double> Derive(ReadOnlySpan<double> values)
    {
        var output = _output.Take(values.Length / _inputWidth * _width);
        for (var sample = 0; sample < values.Length / _inputWidth; sample++)
        {
            var input = values.Slice(sample * _inputWidth, _inputWidth);
            var row = output.Slice(sample * _width, _width);
            if (settings.Keep)
                input.CopyTo(row);
            foreach (var (column, terms) in _formulas)
            {
                double sum = 0;
                foreach (var (channel, weight) in terms)
                    sum += weight * input[channel];
                row[column] = sum;
            }
        }

        return output;
    }
}
