using System.Numerics.Tensors;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>The weight of one component, the term, in one record.</summary>
public sealed record PerpScore(string Task, string Subject, string Electrode, string Term, double Estimate, double Error = double.NaN)
{
    /// <summary>The estimate over its error.</summary>
    public double T => Estimate / Error;
}

/// <summary>A basis laid on a study's time axis and factorised once, for all its records. Not thread-safe.</summary>
public sealed class PerpScorer
{
    private readonly Range _points;
    private readonly Regression _regression;

    /// <exception cref="InputException">The basis does not fit these times.</exception>
    public PerpScorer(PerpBasis basis, IReadOnlyList<double> times)
    {
        (Basis, _points) = basis.At(times);
        _regression = Basis.ToRegression();
    }

    /// <summary>The basis at <see cref="Times"/>.</summary>
    public PerpBasis Basis { get; }

    /// <summary>Those of the study's times that lie within the basis.</summary>
    public IReadOnlyList<double> Times => Basis.Times!;

    /// <summary>The two-sided p of a score.</summary>
    public double P(PerpScore score) => Student.TwoSidedP(score.T, _regression.Freedom);

    /// <summary>A score for each component of each record, made as they are asked for.</summary>
    public IEnumerable<PerpScore> Score(PerpData data) => data.Records.SelectMany(Score);

    /// <summary>A score for each component.</summary>
    public PerpScore[] Score(PerpRecord record)
    {
        _regression.Score(record.Values.AsSpan(_points));
        return [.. Basis.Names.Select((term, k) =>
            new PerpScore(record.Task, record.Subject, record.Electrode, term, _regression.Weights[k], _regression.ErrorOf(k)))];
    }

    /// <summary>The record's mean plus its weighted components, at <see cref="Times"/>.</summary>
    public double[] Reconstruct(double[] record)
    {
        var fitted = record[_points];
        _regression.Score(fitted);
        TensorPrimitives.Subtract(fitted, _regression.Residual, fitted);
        return fitted;
    }

    /// <summary>The same for each of a subject's records.</summary>
    public PerpSubject Reconstruct(PerpSubject subject) =>
        new(subject.Name, [.. subject.Records.Select(task => Array.ConvertAll(task, r => r is null ? null : Reconstruct(r)))]);

    /// <summary>The share of the records' variance that the basis explains; the R package's <c>R2_test</c>.</summary>
    public double R2(PerpData data) => ShareExplained(data.Records.Select(record => record.Values[_points]), Variance);

    /// <summary>The share of a known basis that lies within the span of this one; the R package's <c>R2_pERP</c>.</summary>
    public double Recovered(PerpBasis truth) => truth.At(Times).Basis.Waves is var waves && waves[0].Length == Times.Count
        ? ShareExplained(waves, TensorPrimitives.SumOfSquares)
        : throw new InputException($"{truth.Source} covers less time than {Basis.Source}. The two must cover the same.");

    private static double Variance(ReadOnlySpan<double> wave) => Math.Pow(TensorPrimitives.StdDev(wave), 2);

    private double ShareExplained(IEnumerable<double[]> waves, Func<ReadOnlySpan<double>, double> size)
    {
        double left = 0, total = 0;
        foreach (var wave in waves)
        {
            _regression.Fit(wave);
            (left, total) = (left + size(_regression.Residual), total + size(wave));
        }

        return 1 - (left / total);
    }
}
