using System.Numerics;

namespace StreamAverager.Numerics;

/// <summary>An averager whose inputs carry positive weights, and which may keep bootstrap replicates beside its mean.</summary>
/// <remarks>
/// Its spread is Σ(w(x − mean))² with the weights scaled to a mean of 1. The usual sqrt(spread/(n(n − 1))) is then the error
/// sqrt(n/(n − 1) · Σw²(x − mean)²)/Σw, whatever the weights' scale. That sum is kept by a second Welford update with weights w², about
/// its own centre. A moving window is added up afresh for each input, so there the cost grows with N.
/// </remarks>
public sealed class WeightedAverager(AverageMode mode, int length, int count, OnlineBootstrap? bootstrap = null)
    : Averager(length, withSpread: true)
{
    private readonly RecentInputs? _window = mode is AverageMode.Moving or AverageMode.Immediate ? new(length, count) : null;
    private readonly Lanes _centre = new(length), _scatter = new(length);
    private double _unit, _weights, _squares;
    private long _seen;

    /// <inheritdoc/>
    public override bool IsDue => mode is AverageMode.Moving or AverageMode.Block ? Count == count : Count > 0;

    /// <summary>The replicates, if it keeps any.</summary>
    public OnlineBootstrap? Bootstrap => bootstrap;

    /// <summary>One less than Kish's effective number of inputs. With n − 1, uneven weights would cover too seldom.</summary>
    internal override double Freedom => Math.Max((_weights * _weights / _squares) - 1, 1);

    /// <summary>The most memory that one takes.</summary>
    public static double BytesFor(AverageMode mode, int length, int count, int replicates) =>
        ((mode is AverageMode.Moving or AverageMode.Immediate ? count : 0) + 4.0 + replicates) * length * sizeof(double);

    /// <summary>Takes an input with a positive weight.</summary>
    public void Add(ReadOnlySpan<double> values, double weight)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, MeanLanes.Length);
        _seen++;
        if (_window is null)
        {
            Count = mode == AverageMode.Block && Count == count ? 0 : Count;
            Include(values, weight, _seen);
            return;
        }

        _window.Add(values, weight);
        Count = 0;
        for (var i = 0; i < _window.Count; i++)
            Include(_window[i].Values, _window[i].Weight, _seen - _window.Count + i + 1);
    }

    /// <inheritdoc/>
    public override void Reset()
    {
        base.Reset();
        _window?.Clear();
        _seen = 0;
    }

    /// <inheritdoc/>
    public override void Save(BinaryWriter writer)
    {
        base.Save(writer);
        writer.Write(_seen);
        writer.Write(_unit);
        writer.Write(_weights);
        writer.Write(_squares);
        _centre.Save(writer);
        _scatter.Save(writer);
        _window?.Save(writer);
        bootstrap?.Save(writer);
    }

    /// <inheritdoc/>
    public override void Restore(BinaryReader reader)
    {
        base.Restore(reader);
        (_seen, _unit, _weights, _squares) = (reader.ReadInt64(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        _centre.Restore(reader);
        _scatter.Restore(reader);
        _window?.Restore(reader);
        bootstrap?.Restore(reader);
    }

    private protected override void Update(ReadOnlySpan<double> values) => Add(values, weight: 1);

    private void Include(ReadOnlySpan<double> values, double weight, long number)
    {
        if (Count++ == 0)
            Begin(weight);

        var w = weight / _unit;
        (_weights, _squares) = (_weights + w, _squares + (w * w));
        var (share, squareShare, scale) = (w / _weights, w * w / _squares, Count / _weights);
        Span<Vector<double>> mean = MeanLanes.Vectors, spread = SpreadLanes!.Vectors;
        Span<Vector<double>> centre = _centre.Vectors, scatter = _scatter.Vectors;
        for (var i = 0; i < mean.Length; i++)
        {
            var value = Lanes.Load(values, i);
            var deviation = value - centre[i];
            mean[i] += (value - mean[i]) * share;
            centre[i] += deviation * squareShare;
            scatter[i] += deviation * deviation * (w * w * (1 - squareShare));
            var apart = centre[i] - mean[i];
            spread[i] = (scatter[i] + (apart * apart * _squares)) * (scale * scale);
        }

        bootstrap?.Add(values, w, number);
    }

    // Weights are held in units of the first, so that the squares of very large or small ones stay finite.
    private void Begin(double weight)
    {
        (_unit, _weights, _squares) = (weight, 0, 0);
        MeanLanes.Values.Clear();
        _centre.Values.Clear();
        _scatter.Values.Clear();
        bootstrap?.Clear();
    }
}
