namespace StreamAverager.Boxes;

[BoxType("math", StreamKind.Any)]
[Description("Applies a formula to each value of a signal or of matrices. A confidence interval is not passed on.")]
internal sealed record MathSettings : BoxSettings
{
    [Input(StreamKind.Signal | StreamKind.Matrices), Description("The values.")]
    public required string Input { get; init; }

    [Description("A formula in x, such as x * x or 'log(1 + x)'. Put it in quotes if it has a comma or a colon.")]
    public required string Formula { get; init; }

    [Description("The unit of the result, such as microvolts^2. By default it has none.")]
    public string? Unit { get; init; }

    public override Box Create() => new MathBox(this);

    public override IEnumerable<Problem> Problems()
    {
        try
        {
            ValueFormula.Parse(Formula);
            return [];
        }
        catch (FormatException error)
        {
            return [new("formula", $"the formula cannot be used: {error.Message}.")];
        }
    }
}

internal sealed class MathBox(MathSettings settings) : Box
{
    private readonly Func<double, double> _formula = ValueFormula.Parse(settings.Formula);
    private readonly Scratch _results = new();
    private bool _hasWarned;

    private string Unit => settings.Unit ?? "";

    public override void OnLayout(SignalLayout layout) =>
        Emit(layout with { Channels = [.. layout.Channels.Select(channel => channel with { Unit = Unit })] });

    public override void OnLayout(MatrixLayout layout) => Emit(layout.WithoutMaps().Derive(layout.Axis, _ => Unit));

    public override void OnSignal(in SignalBlock block) => Emit(block with { Values = Apply(block.Values) });

    public override void OnMatrix(in Matrix matrix) => Emit(matrix.Derive(Apply(matrix.Values)));

    private Span<double> Apply(ReadOnlySpan<double> values)
    {
        var results = _results.Take(values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            results[i] = _formula(values[i]);
            if (!double.IsFinite(results[i]) && !_hasWarned && double.IsFinite(values[i]))
            {
                _hasWarned = true;
                Log.Warning("The formula gives {Result} for x = {Value}. Such results are passed on as they are", results[i], values[i]);
            }
        }

        return results;
    }
}
