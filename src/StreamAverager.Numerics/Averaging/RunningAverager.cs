using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>
/// Welford's update over all inputs, or over each block. It works on deviations from the mean, so a large offset costs no precision.
/// </summary>
internal sealed class RunningAverager(int length, int? block, bool withSpread) : Averager(length, withSpread)
{
    public override bool IsDue => block is null ? Count > 0 : Count == block;

    private protected override void Update(ReadOnlySpan<double> values)
    {
        if (Count == 0 || Count == block)
        {
            Count = 1;
            values.CopyTo(MeanLanes.Values);
            SpreadLanes?.Values.Clear();
            return;
        }

        Vector<double> share = new(1.0 / ++Count), rest = Vector<double>.One - share;
        var mean = MeanLanes.Vectors;
        var spread = SpreadLanes is null ? [] : SpreadLanes.Vectors;
        for (var i = 0; i < mean.Length; i++)
        {
            var deviation = Lanes.Load(values, i) - mean[i];
            mean[i] += deviation * share;
            if (i < spread.Length)
                spread[i] += deviation * deviation * rest;
        }
    }
}
