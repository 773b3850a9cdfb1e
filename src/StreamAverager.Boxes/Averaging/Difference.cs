using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace StreamAverager.Boxes;

[BoxType("difference", StreamKind.Matrices)]
[Description("Subtracts the average of one condition from another's. If they have an interval, the difference gets Welch's.")]
internal sealed record DifferenceSettings : BoxSettings
{
    internal const string SamePeople = "Both sides are grand averages of the same people, so their difference has no interval and the "
        + "limits are NaN. For a paired one, take each input's difference first and the grand average of those.";

    [Input(StreamKind.Matrices), Description("The averages.")]
    public required string Input { get; init; }

    [Description("Two conditions: [a, b] gives a minus b.")]
    public required IReadOnlyList<string> Of { get; init; }

    [Description("The name of the resulting condition. By default a-b.")]
    public string? Name { get; init; }

    public override Box Create() => new DifferenceBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Of is not [var first, var second] || first == second)
            yield return new("of", "'of' must name two different conditions, such as [target, standard].");
    }

    public override IEnumerable<Problem> Warnings(BoxPlan box) =>
        box.Nearest<GrandAverageSettings>() is null ? [] : [new("input", SamePeople)];
}

internal sealed class DifferenceBox(DifferenceSettings settings) : Box, IHoldsResults
{
    private LatestResults _terms = null!;
    private double[] _values = [], _error = [], _low = [], _up = [];
    private Welch? _welch;
    private Range _smes;

    private bool HasBoth => _terms[0].Count > 0 && _terms[1].Count > 0;

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Averaging is not { } averaging)
            throw new SettingException("input", "this box needs averages, but the input has single epochs. Put an average box first.");
        foreach (var name in settings.Of)
            layout.ConditionOf(name, "of");

        var band = layout.HasInterval ? layout.Length : 0;
        _terms = new LatestResults(layout);
        (_values, _error, _low, _up) = (new double[layout.Length], new double[band], new double[band], new double[band]);
        _welch = layout.HasInterval && !averaging.IsGrand ? new Welch(averaging.Confidence) : null;
        _smes = ScoreFeatures.SmesIn(layout.Axis, layout.Channels.Count);
        if (averaging.IsGrand && !Host.Plan.HasWarnings())
            Host.Advise(DifferenceSettings.SamePeople);
        if (averaging.Interval == Spelling.Snake(IntervalKind.Anytime))
            Log.Warning("The difference has Welch's interval, which holds for one look and not at any time");

        Emit(new MatrixLayout(layout.Channels, layout.Axis)
        {
            Conditions = [settings.Name ?? string.Join('-', settings.Of)],
            Terms = settings.Of,
            Averaging = layout.HasInterval ? averaging with { Interval = "welch" } : averaging,
        });
    }

    public override void OnMatrix(in Matrix matrix)
    {
        var name = Host.ConditionOf(matrix);
        if (name != settings.Of[0] && name != settings.Of[1])
            return;
        _terms.Put(matrix with { Condition = name == settings.Of[0] ? 0 : 1 });
        if (HasBoth)
            Emit(Subtract(matrix.Time));
    }

    public override void OnReset() => _terms?.Clear();

    public override void OnEnd()
    {
        if (_values.Length > 0 && !HasBoth)
            Log.Warning("There is no difference, because '{Condition:l}' has no average", settings.Of[_terms[0].Count == 0 ? 0 : 1]);
    }

    public void CopyResults(LatestResults results)
    {
        if (HasBoth)
            results.Put(Subtract(time: double.NaN));
    }

    // A term that has no average yet is saved as zeros.
    public override void Save(BinaryWriter writer)
    {
        foreach (var term in new[] { 0, 1 })
        {
            writer.Write(_terms[term].Count);
            writer.Write(MemoryMarshal.AsBytes(_terms[term].Count > 0 ? _terms[term].Values : new double[_values.Length]));
            writer.Write(MemoryMarshal.AsBytes(_terms[term].Count > 0 ? _terms[term].Error : new double[_error.Length]));
        }
    }

    public override void Restore(BinaryReader reader)
    {
        foreach (var term in new[] { 0, 1 })
        {
            var count = reader.ReadInt64();
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(_values.AsSpan()));
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(_error.AsSpan()));
            _terms.Put(new Matrix(_values, term, double.NaN) { Count = count, Error = _error });
        }
    }

    private Matrix Subtract(double time)
    {
        Matrix first = _terms[0], second = _terms[1];
        TensorPrimitives.Subtract(first.Values, second.Values, _values);

        // Errors add in quadrature, and the trials that each score needs say nothing of their difference.
        for (var i = _smes.Start.Value; i > 0 && i < _values.Length; i++)
            _values[i] = i < _smes.End.Value ? double.Hypot(first.Values[i], second.Values[i]) : double.NaN;
        for (var i = 0; i < _error.Length; i++)
        {
            var (error, halfWidth) = _welch?.Of(first.Error[i], first.Count, second.Error[i], second.Count) ?? (double.NaN, double.NaN);
            (_error[i], _low[i], _up[i]) = (error, _values[i] - halfWidth, _values[i] + halfWidth);
        }

        var count = Math.Min(first.Count, second.Count);
        return new Matrix(_values, condition: 0, time) { Count = count, Error = _error, Low = _low, Up = _up };
    }
}
