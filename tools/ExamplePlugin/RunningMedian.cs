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

// IHoldsResults puts it on the monitor, and Save and Restore take it through a crash.
internal sealed class RunningMedian(int count) : Box, IHoldsResults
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
        Keep(matrix.Condition, matrix.Values);
        Emit(MedianOf(matrix.Condition, matrix.Time));
    }

    public override void OnReset() => _recent.Clear();

    public void CopyResults(LatestResults results)
    {
        foreach (var condition in _recent.Keys)
            results.Put(MedianOf(condition, double.NaN));
    }

    public override void Save(BinaryWriter writer) =>
        writer.WriteList([.. _recent.SelectMany(each => each.Value, (each, epoch) => (each.Key, epoch))], each =>
        {
            writer.Write(each.Key);
            writer.WriteList(each.epoch, writer.Write);
        });

    public override void Restore(BinaryReader reader)
    {
        foreach (var (condition, epoch) in reader.ReadList(() => (reader.ReadInt32(), reader.ReadList(reader.ReadDouble))))
            Keep(condition, [.. epoch]);
    }

    private void Keep(int condition, ReadOnlySpan<double> values)
    {
        if (!_recent.TryGetValue(condition, out var epochs))
            _recent[condition] = epochs = new Queue<double[]>();

        // The values last only for this call. Once the window is full, the oldest copy is reused.
        var copy = epochs.Count == count ? epochs.Dequeue() : new double[_median.Length];
        values.CopyTo(copy);
        epochs.Enqueue(copy);
    }

    private Matrix MedianOf(int condition, double time)
    {
        var column = _column.AsSpan(0, _recent[condition].Count);
        for (var point = 0; point < _median.Length; point++)
        {
            var i = 0;
            foreach (var epoch in _recent[condition])
                column[i++] = epoch[point];
            column.Sort();
            _median[point] = (column[(column.Length - 1) / 2] + column[column.Length / 2]) / 2;
        }

        return new Matrix(_median, condition, time) { Count = column.Length };
    }
}
