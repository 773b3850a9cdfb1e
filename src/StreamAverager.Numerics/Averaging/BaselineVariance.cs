namespace StreamAverager.Numerics;

/// <summary>How noisy a time-major epoch is where it should be quiet.</summary>
/// <param name="width">Channels in an epoch.</param>
/// <param name="rows">The baseline; at least two samples.</param>
/// <param name="channels">The channels that count.</param>
public sealed class BaselineVariance(int width, Range rows, int[] channels)
{
    private readonly double[] _levels = new double[width];

    /// <summary>Each channel's sample variance over the baseline, averaged over the channels.</summary>
    public double Of(ReadOnlySpan<double> epoch)
    {
        MeanAmplitude.Of(epoch, rows, _levels);
        var (first, count) = rows.GetOffsetAndLength(epoch.Length / width);
        double squares = 0;
        var isFlat = true;
        for (var row = first; row < first + count; row++)
        {
            foreach (var channel in channels)
            {
                var value = epoch[(row * width) + channel];
                squares += (value - _levels[channel]) * (value - _levels[channel]);
                isFlat &= value == epoch[(first * width) + channel];
            }
        }

        // Rounding in the mean would give a flat baseline a tiny variance, and so all the weight.
        return isFlat ? 0 : squares / (count - 1) / channels.Length;
    }
}
