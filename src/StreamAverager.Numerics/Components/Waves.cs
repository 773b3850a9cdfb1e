using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>Arithmetic on equally long waves, which are the columns of a matrix.</summary>
public static class Waves
{
    // This many waves stay in the cache while all the others pass by once.
    private const int Block = 8;

    /// <summary>Waves of zeros.</summary>
    public static double[][] Blank(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];

    /// <summary>Gives a wave mean 0.</summary>
    public static void Centre(Span<double> wave) => TensorPrimitives.Subtract(wave, TensorPrimitives.Average<double>(wave), wave);

    /// <summary>Gives a wave mean 0 and sample SD 1. One that is flat, but for rounding, becomes zeros.</summary>
    public static void Standardise(Span<double> wave, double flat = 0)
    {
        Centre(wave);
        var deviation = TensorPrimitives.Norm<double>(wave) / Math.Sqrt(wave.Length - 1);
        TensorPrimitives.Multiply(wave, deviation > flat ? 1 / deviation : 0, wave);
    }

    /// <summary>Gives a wave a root mean square of 1.</summary>
    public static void ScaleToUnitRms(Span<double> wave) =>
        TensorPrimitives.Multiply(wave, Math.Sqrt(wave.Length) / TensorPrimitives.Norm<double>(wave), wave);

    /// <summary>One wave for each point.</summary>
    public static double[][] Transpose(IReadOnlyList<double[]> waves)
    {
        var turned = Blank(waves[0].Length, waves.Count);
        foreach (var (i, wave) in waves.Index())
        {
            for (var j = 0; j < wave.Length; j++)
                turned[j][i] = wave[j];
        }

        return turned;
    }

    /// <summary>The dot product of every pair, as a lower triangle.</summary>
    public static double[][] Gram(IReadOnlyList<double[]> waves)
    {
        double[][] gram = [.. Enumerable.Range(1, waves.Count).Select(length => new double[length])];
        for (var first = 0; first < waves.Count; first += Block)
        {
            for (var i = first; i < waves.Count; i++)
            {
                for (var j = first; j < first + Block && j <= i; j++)
                    gram[i][j] = TensorPrimitives.Dot<double>(waves[i], waves[j]);
            }
        }

        return gram;
    }

    /// <summary>One weighted sum of the waves for each row of weights.</summary>
    public static double[][] Mix(IReadOnlyList<double[]> waves, IReadOnlyList<double[]> weights)
    {
        var sums = Blank(weights.Count, waves[0].Length);
        for (var first = 0; first < sums.Length; first += Block)
        {
            for (var j = 0; j < waves.Count; j++)
            {
                for (var i = first; i < first + Block && i < sums.Length; i++)
                    TensorPrimitives.MultiplyAddEstimate<double>(waves[j], weights[i][j], sums[i], sums[i]);
            }
        }

        return sums;
    }
}
