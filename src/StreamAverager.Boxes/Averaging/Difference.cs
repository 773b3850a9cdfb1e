using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace StreamAverager.Boxes;

[BoxType("difference", StreamKind.Matrices)]
[Description("Subtracts the average of one condition from another's. If they have an interval, the difference gets Welch's.")]
internal sealed record DifferenceSettings : BoxSettings
{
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
}

internal sealed class DifferenceBox(DifferenceSettings settings) : Box, IHoldsResults
{
    private Term _first = new(0, false), _second = new(0, false);
    private double[] _values = [], _error = [], _low = [], _up = [];
    private Welch? _welch;

    private bool HasBoth => _first.Count > 0 && _second.Count > 0;

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Averaging is not { } averaging)
            throw new SettingException("input", "this box needs averages, but the input has single epochs. Put an average box first.");
        foreach (var name in settings.Of)
            layout.ConditionOf(name, "of");

        var band = layout.HasInterval ? layout.Length : 0;
        (_first, _second) = (new(layout.Length, layout.HasInterval), new(layout.Length, layout.HasInterval));
        (_values, _error, _low, _up) = (new double[layout.Length], new double[band], new double[band], new double[band]);
        _welch = layout.HasInterval ? new Welch(averaging.Confidence) : null;
        if (averaging.Interval == Setting.Spell(IntervalKind.Anytime))
            Log.Warning("The difference has Welch's interval, which holds for one look and not at any time");

        Emit(new MatrixLayout(layout.Channels, layout.Axis)
        {
            Conditions = [settings.Name ?? string.Join('-', settings.Of)],
            Averaging = layout.HasInterval ? averaging with { Interval = "welch" } : averaging,
        });
    }

    public override void OnMatrix(in Matrix matrix)
    {
        var name = Node.ConditionOf(matrix);
        if ((name == settings.Of[0] ? _first : name == settings.Of[1] ? _second : null) is not { } term)
            return;

        term.Count = matrix.Count;
        matrix.Values.CopyTo(term.Mean);
        matrix.Error.CopyTo(term.Error);
        if (HasBoth)
            Emit(Subtract(matrix.Time));
    }

    public override void OnReset() => _first.Count = _second.Count = 0;

    public override void OnEnd()
    {
        if (_values.Length > 0 && !HasBoth)
            Log.Warning("There is no difference, because '{Condition:l}' has no average", settings.Of[_first.Count == 0 ? 0 : 1]);
    }

    public void CopyResults(LatestResults results)
    {
        if (HasBoth)
            results.Put(Subtract(time: double.NaN));
    }

    public override void Save(BinaryWriter writer)
    {
        _first.Save(writer);
        _second.Save(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        _first.Restore(reader);
        _second.Restore(reader);
    }

    private Matrix Subtract(double time)
    {
        TensorPrimitives.Subtract(_first.Mean, _second.Mean, _values);
        for (var i = 0; _welch is not null && i < _values.Length; i++)
        {
            var (error, halfWidth) = _welch.Of(_first.Error[i], _first.Count, _second.Error[i], _second.Count);
            (_error[i], _low[i], _up[i]) = (error, _values[i] - halfWidth, _values[i] + halfWidth);
        }

        var count = Math.Min(_first.Count, _second.Count);
        return new Matrix(_values, condition: 0, time) { Count = count, Error = _error, Low = _low, Up = _up };
    }

    /// <summary>The newest average of one of the two conditions.</summary>
    private sealed class Term(int length, bool withError)
    {
        public double[] Mean { get; } = new double[length];

        public double[] Error { get; } = new double[withError ? length : 0];

        public long Count { get; set; }

        public void Save(BinaryWriter writer)
        {
            writer.Write(Count);
            writer.Write(MemoryMarshal.AsBytes(Mean.AsSpan()));
            writer.Write(MemoryMarshal.AsBytes(Error.AsSpan()));
        }

        public void Restore(BinaryReader reader)
        {
            Count = reader.ReadInt64();
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(Mean.AsSpan()));
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(Error.AsSpan()));
        }
    }
}
