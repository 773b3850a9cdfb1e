using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using StreamAverager.Formats;
using StreamAverager.Graph;

namespace ExamplePlugin;

[BoxType("running-median", StreamKind.Matrices, Averages = true)]
[Description("The median of each condition's last epochs, which one blink hardly moves.")]
internal sealed record RunningMedianSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs.")]
    public required string Input { get; init; }

    [Range(1, 1000), Description("How many epochs the median covers.")]
    public int Count { get; init; } = 9;

    public override Box Create() => new RunningMedian(Count);
}

internal sealed class RunningMedian(int count) : Box
{
    private readonly Dictionary<int, Queue<double[]>> _recent = [];
    private readonly double[] _column = new double[count];
    private double[] _median = [];

    public override void OnLayout(MatrixLayout layout)
    {
        OnReset();
        _median = new double[layout.Length];
        Emit(layout with { Averaging = new Averaging("median") });
    }

    public override void OnMatrix(in Matrix matrix)
    {
        if (!_recent.TryGetValue(matrix.Condition, out var epochs))
            _recent[matrix.Condition] = epochs = new Queue<double[]>();

        // The matrix's values last only for this call. Once the window is full, the oldest copy is reused.
        var copy = epochs.Count == count ? epochs.Dequeue() : new double[_median.Length];
        matrix.Values.CopyTo(copy);
        epochs.Enqueue(copy);

        var column = _column.AsSpan(0, epochs.Count);
        for (var point = 0; point < _median.Length; point++)
        {
            var i = 0;
            foreach (var epoch in epochs)
                column[i++] = epoch[point];
            column.Sort();
            _median[point] = (column[(column.Length - 1) / 2] + column[column.Length / 2]) / 2;
        }

        Emit(new Matrix(_median, matrix.Condition, matrix.Time) { Count = epochs.Count });
    }

    public override void OnReset() => _recent.Clear();
}
