namespace StreamAverager.Numerics;

/// <summary>How noisy an average is, by ERPLAB's measures. Matrices are time-major.</summary>
public static class DataQuality
{
    /// <summary>The factor that takes out the bias by which the standard deviation of a few normal values comes out too small.</summary>
    public static double BiasCorrection(long count) => Math.Sqrt((count - 1) / (count - 1.5 + (1 / (8.0 * (count - 1)))));

    /// <summary>Each channel's standard deviation over <paramref name="rows"/> of an average.</summary>
    public static double[] BaselineDeviation(ReadOnlySpan<double> average, int channels, Range rows, bool corrected = false)
    {
        var levels = new double[channels];
        MeanAmplitude.Of(average, rows, levels);
        var (squares, count) = SquaresAbout(levels, average, rows);
        return Array.ConvertAll(squares, spread => Math.Sqrt(spread / (count - 1)) * (corrected ? BiasCorrection(count) : 1));
    }

    /// <summary>Each channel's root mean square over <paramref name="rows"/> of an average.</summary>
    public static double[] BaselineRms(ReadOnlySpan<double> average, int channels, Range rows)
    {
        var (squares, count) = SquaresAbout(new double[channels], average, rows);
        return Array.ConvertAll(squares, sum => Math.Sqrt(sum / count));
    }

    /// <summary>The mean or the root mean square, value by value, of a measure in those of several sets that have it.</summary>
    public static double[] Pool(IReadOnlyList<double[]> sets, bool byRms)
    {
        var sums = new (double Total, int Count)[sets[0].Length];
        foreach (var values in sets)
        {
            for (var i = 0; i < sums.Length; i++)
            {
                if (!double.IsNaN(values[i]))
                    sums[i] = (sums[i].Total + (byRms ? values[i] * values[i] : values[i]), sums[i].Count + 1);
            }
        }

        return Array.ConvertAll(sums, sum => byRms ? Math.Sqrt(sum.Total / sum.Count) : sum.Total / sum.Count);
    }

    private static (double[] Squares, int Count) SquaresAbout(double[] levels, ReadOnlySpan<double> matrix, Range rows)
    {
        var (first, count) = rows.GetOffsetAndLength(matrix.Length / levels.Length);
        var squares = new double[levels.Length];
        for (var at = first * levels.Length; at < (first + count) * levels.Length; at++)
        {
            var deviation = matrix[at] - levels[at % levels.Length];
            squares[at % levels.Length] += deviation * deviation;
        }

        return (squares, count);
    }
}
