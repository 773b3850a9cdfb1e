using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace StreamAverager.Numerics;

/// <summary>One run of ICA: white waves, rotated from a random start until least Gaussian by FastICA's log cosh contrast.</summary>
/// <remarks>
/// FastICA's own step moves all waves at once and can circle for ever. Here one pair turns at a time, by a Newton step that is halved
/// until the contrast rises. The waves stay white and the contrast never falls.
/// </remarks>
public sealed class IndependentComponents
{
    /// <summary>A run has converged when no pair turns by this many radians in a whole sweep.</summary>
    internal const double Tolerance = 1e-6;

    // The mean of log cosh over a standard normal, and its SD once the variance is held at 1; both by numerical integration.
    private const double GaussianMean = 0.3745672074914, GaussianDeviation = 0.0795478912;
    private const double LargestTurn = Math.PI / 8;

    private readonly double[] _excess;
    private readonly double[] _work;
    private double[] _first, _second;

    /// <param name="white">Uncorrelated waves of mean 0 and RMS 1. They are left as they are.</param>
    /// <param name="random">Draws the start.</param>
    /// <param name="mostSweeps">When to give up.</param>
    public IndependentComponents(IReadOnlyList<double[]> white, Random random, int mostSweeps)
    {
        var start = CreateMatrix.Random<double>(white.Count, white.Count, new Normal(0, 1, random)).QR().Q;
        Sources = Waves.Mix(white, start.ToRowArrays());
        (_work, _first, _second) = (new double[white[0].Length], new double[white[0].Length], new double[white[0].Length]);
        _excess = [.. Sources.Select(ExcessOf)];
        for (; !Converged && Sweeps < mostSweeps; Sweeps++)
            Converged = !Sweep();
    }

    /// <summary>In no particular order, and of either sign.</summary>
    public double[][] Sources { get; }

    /// <summary>Whether it met the <see cref="Tolerance"/>.</summary>
    public bool Converged { get; }

    /// <summary>The passes over all pairs that it took.</summary>
    public int Sweeps { get; }

    /// <summary>What the run maximises: an approximation of the sources' total negentropy.</summary>
    public double Contrast => TensorPrimitives.SumOfSquares<double>(_excess);

    /// <summary>The sources within three standard errors of Gaussian noise. ICA cannot tell two such apart.</summary>
    public int NearGaussian => _excess.Count(excess => Math.Abs(excess) < 3 * GaussianDeviation / Math.Sqrt(_work.Length));

    /// <summary>The absolute correlation of a wave of mean 0 and RMS 1 with the source most like it.</summary>
    public double BestMatch(double[] wave) =>
        Math.Min(Sources.Max(source => Math.Abs(TensorPrimitives.Dot<double>(source, wave))) / wave.Length, 1);

    private bool Sweep()
    {
        var turned = false;
        for (var i = 0; i < Sources.Length; i++)
        {
            for (var j = 0; j < i; j++)
                turned |= Improve(i, j);
        }

        return turned;
    }

    private bool Improve(int i, int j)
    {
        var (ofFirst, ofSecond) = (Derivatives(i, j), Derivatives(j, i));
        var (slope, bend) = (ofFirst.Slope - ofSecond.Slope, ofFirst.Bend + ofSecond.Bend);
        var angle = bend < 0 ? Math.Clamp(-slope / bend, -LargestTurn, LargestTurn) : Math.CopySign(LargestTurn, slope);
        for (; Math.Abs(angle) >= Tolerance; angle /= 2)
        {
            Turn(Sources[i], Sources[j], angle, _first);
            Turn(Sources[j], Sources[i], -angle, _second);
            var (first, second) = (ExcessOf(_first), ExcessOf(_second));
            if ((first * first) + (second * second) > (_excess[i] * _excess[i]) + (_excess[j] * _excess[j]))
            {
                (Sources[i], _first, _excess[i]) = (_first, Sources[i], first);
                (Sources[j], _second, _excess[j]) = (_second, Sources[j], second);
                return true;
            }
        }

        return false;
    }

    // Half the first and second derivatives of one source's squared excess as it turns towards another.
    private (double Slope, double Bend) Derivatives(int source, int towards)
    {
        var (own, other) = (Sources[source], Sources[towards]);
        TensorPrimitives.Tanh(own, _work);
        var slope = TensorPrimitives.Dot<double>(_work, other) / own.Length;
        var inward = TensorPrimitives.Dot<double>(_work, own) / own.Length;
        TensorPrimitives.Multiply<double>(_work, other, _work);
        var bend = 1 - (TensorPrimitives.SumOfSquares<double>(_work) / own.Length) - inward;
        return (_excess[source] * slope, (slope * slope) + (_excess[source] * bend));
    }

    private static void Turn(double[] wave, double[] towards, double angle, double[] turned)
    {
        TensorPrimitives.Multiply(wave, Math.Cos(angle), turned);
        TensorPrimitives.MultiplyAdd<double>(towards, Math.Sin(angle), turned, turned);
    }

    private double ExcessOf(double[] wave)
    {
        TensorPrimitives.Cosh(wave, _work);
        TensorPrimitives.Log<double>(_work, _work);
        return TensorPrimitives.Average<double>(_work) - GaussianMean;
    }
}
