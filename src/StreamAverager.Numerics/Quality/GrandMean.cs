using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>The mean of several sets' averages, with its standard error across those sets. Not thread-safe.</summary>
internal sealed class GrandMean(int length)
{
    private readonly List<(double[] Values, double Weight)> _sets = [];

    /// <summary>N, the sets that contribute.</summary>
    public int Count => _sets.Count;

    public double[] Mean { get; } = new double[length];

    public double[] Error { get; } = new double[length];

    public double[] Low { get; } = new double[length];

    public double[] Up { get; } = new double[length];

    public void Clear() => _sets.Clear();

    /// <summary>Keeps the array until <see cref="Clear"/>. A set without weight does not contribute.</summary>
    public void Add(double[] values, double weight)
    {
        if (weight > 0)
            _sets.Add((values, weight));
    }

    /// <summary>The error is sqrt(N/(N − 1) · Σw²(x − m)²) / Σw, which for equal weights is the usual SEM. It is NaN for one set.</summary>
    public void Compute(double confidence)
    {
        var total = 0.0;
        foreach (var set in _sets)
            total += set.Weight;

        Array.Clear(Mean);
        foreach (var (values, weight) in _sets)
            TensorPrimitives.MultiplyAdd(values, weight / total, Mean, Mean);

        Array.Clear(Error);
        foreach (var (values, weight) in _sets)
        {
            var deviation = Low.AsSpan();
            TensorPrimitives.Subtract(values, Mean, deviation);
            TensorPrimitives.Multiply(deviation, weight / total, deviation);
            TensorPrimitives.MultiplyAdd(deviation, deviation, Error, Error);
        }

        var (scale, t) = Count < 2 ? (double.NaN, double.NaN) : (Count / (Count - 1.0), Student.CriticalValue(confidence, Count - 1));
        TensorPrimitives.Multiply(Error, scale, Error);
        TensorPrimitives.Sqrt<double>(Error, Error);
        TensorPrimitives.MultiplyAdd(Error, -t, Mean, Low);
        TensorPrimitives.MultiplyAdd(Error, t, Mean, Up);
    }
}
