using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace StreamAverager.Numerics;

/// <summary>Least squares of many records on the same few waves, without an intercept, from one factorisation. Not thread-safe.</summary>
public sealed class Regression
{
    private const double WorstCondition = 1e10;

    private readonly IReadOnlyList<double[]> _waves;
    private readonly double[][] _inverse;
    private readonly double[] _spread, _weights, _residual;

    private Regression(IReadOnlyList<double[]> waves, double[][] inverse)
    {
        (_waves, _inverse) = (waves, inverse);
        _spread = [.. inverse.Select(row => TensorPrimitives.Norm<double>(row))];
        (_weights, _residual) = (new double[waves.Count], new double[waves[0].Length]);
    }

    /// <summary>The weight of each wave in the last record.</summary>
    public ReadOnlySpan<double> Weights => _weights;

    /// <summary>What the waves left of the last record.</summary>
    public ReadOnlySpan<double> Residual => _residual;

    /// <summary>Points less waves. Removing a record's mean is not counted.</summary>
    public int Freedom => _residual.Length - _weights.Length;

    /// <summary>Null unless the waves are independent and have more points than there are waves.</summary>
    public static Regression? On(IReadOnlyList<double[]> waves)
    {
        if (waves[0].Length <= waves.Count)
            return null;
        var qr = CreateMatrix.DenseOfColumnArrays(waves).QR();
        return qr.R.ConditionNumber() < WorstCondition
            ? new Regression(waves, qr.R.Inverse().TransposeAndMultiply(qr.Q).ToRowArrays())
            : null;
    }

    /// <summary>Fits a record as it is.</summary>
    public void Fit(ReadOnlySpan<double> record)
    {
        record.CopyTo(_residual);
        Solve();
    }

    /// <summary>Fits a record less its mean.</summary>
    public void Score(ReadOnlySpan<double> record)
    {
        record.CopyTo(_residual);
        Waves.Centre(_residual);
        Solve();
    }

    /// <summary>The standard error of one of the <see cref="Weights"/>, if the residual is white noise.</summary>
    public double ErrorOf(int wave) => _spread[wave] * TensorPrimitives.Norm(Residual) / Math.Sqrt(Freedom);

    private void Solve()
    {
        for (var k = 0; k < _weights.Length; k++)
            _weights[k] = TensorPrimitives.Dot<double>(_inverse[k], _residual);
        for (var k = 0; k < _weights.Length; k++)
            TensorPrimitives.MultiplyAdd<double>(_waves[k], -_weights[k], _residual, _residual);
    }
}
