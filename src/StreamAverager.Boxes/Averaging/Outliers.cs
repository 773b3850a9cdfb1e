using System.Numerics.Tensors;

namespace StreamAverager.Boxes;

[BoxType("outliers", StreamKind.Matrices)]
[Description("Rejects an epoch when too many of its points are outliers among the recent epochs of its condition.")]
internal sealed record OutliersSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs to check, after their baseline is taken off.")]
    public required string Input { get; init; }

    [Description("iqr: beyond the hinges by k_iqr times their distance. percentile: beyond p or 1 - p. hampel: k_mad MADs off the median.")]
    public OutlierMethod Method { get; init; }

    [Range(0, double.MaxValue), Description("The multiple of the interquartile range.")]
    public double KIqr { get; init; } = 3;

    [Range(0, double.MaxValue), Description("The multiple of the median absolute deviation, which is not scaled.")]
    public double KMad { get; init; } = 7;

    [Range(0.5, 1, MinimumIsExclusive = true), Description("The upper quantile.")]
    public double P { get; init; } = 0.975;

    [Range(4, 10_000), Description("How many recent epochs of the condition set the limits. Rejected ones count too.")]
    public int History { get; init; } = 40;

    [Range(4, 10_000), Description("How many epochs of each condition pass unchecked at first. By default 10, or history if that is less.")]
    public int? Warmup { get; init; }

    [Range(0.0, 1, MaximumIsExclusive = true)]
    [Description("The share of an epoch's points that may be outliers. By default 0.02, or 0.2 for percentile, which always flags some.")]
    public double? MaxFraction { get; init; }

    [Description("The channels to check. By default all but trigger channels.")]
    public IReadOnlyList<string>? Channels { get; init; }

    public override Box Create() => new OutliersBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Warmup > History)
            yield return new("warmup", Invariant($"warmup ({Warmup}) must not be more than history ({History})."));
        if (Channels is [])
            yield return new("channels", "'channels' lists none. Leave it out to check all.");
    }
}

internal sealed class OutliersBox(OutliersSettings settings) : Box
{
    private readonly OutlierRule _rule = new(settings.Method, settings.KIqr, settings.KMad, settings.P);
    private readonly int _warmup = settings.Warmup ?? Math.Min(10, settings.History);
    private readonly double _maxFraction = settings.MaxFraction ?? (settings.Method == OutlierMethod.Percentile ? 0.2 : 0.02);
    private readonly PerCondition<SortedHistory> _histories = new();
    private MatrixLayout _layout = null!;
    private int[] _channels = [], _flagged = [];
    private double[] _points = [];

    public override void OnLayout(MatrixLayout layout)
    {
        _channels = settings.Channels is null ? layout.AllBut(layout.CodeChannels()) : layout.IndicesOf(settings.Channels, "channels");
        var length = _channels.Length * layout.Axis.Count;
        _histories.Begin(layout, SortedHistory.BytesFor(length, settings.History), "history", () => new(length, settings.History));
        (_points, _flagged) = (new double[length], new int[_channels.Length]);
        Emit(_layout = layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        if (!FiniteCheck.Passes(Host, _layout, matrix.Values, matrix.Condition) || !_histories.Admits(matrix, Host))
            return;

        for (int row = 0, point = 0; row < matrix.Values.Length; row += _layout.Channels.Count)
        {
            foreach (var channel in _channels)
                _points[point++] = matrix.Values[row + channel];
        }

        // Every epoch joins the history. With only the accepted, the limits would keep narrowing and never follow a lasting change.
        var history = _histories[matrix.Condition];
        var isOutlier = history.Count >= _warmup && Flag(history) > _maxFraction * _points.Length;
        history.Add(_points);
        if (isOutlier)
            Reject(matrix, "outlier", _layout.Channels[_channels[TensorPrimitives.IndexOfMax<int>(_flagged)]].Label);
        else
            Emit(matrix);
    }

    public override void OnReset() => _histories.ForEach(history => history.Clear());

    public override void Save(BinaryWriter writer) => writer.WriteList(_histories, history => history.Save(writer));

    public override void Restore(BinaryReader reader) => _histories.Restore(reader, history => history.Restore(reader));

    private int Flag(SortedHistory history)
    {
        Array.Clear(_flagged);
        for (var point = 0; point < _points.Length; point++)
        {
            if (_rule.FencesOf(history[point]).Exclude(_points[point]))
                _flagged[point % _channels.Length]++;
        }

        return TensorPrimitives.Sum<int>(_flagged);
    }
}
