using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Pools one person's runs into the set that all their epochs would have given together.</summary>
internal sealed class RunMerger
{
    private readonly List<ErpSet> _runs;
    private readonly Action<string> _warn;
    private readonly Averaging _averaging;

    /// <exception cref="InputException">The sets do not fit together, or are not plain averages of epochs.</exception>
    public RunMerger(IReadOnlyList<ErpSet> sets, Action<string> warn)
    {
        (_runs, _warn) = (SetAlignment.Align(sets), warn);
        _runs.ForEach(Check);
        var stated = _runs.Select(run => run.Averaging).FirstOrDefault(averaging => averaging is { HasInterval: true });
        _averaging = stated is null
            ? new("cumulative", _runs.Exists(run => run.Conditions.Any(average => average.Low.Length > 0)) ? "student" : "none")
            : new("cumulative", stated.Interval is "jackknife" ? stated.Interval : "student", stated.Confidence);
        if (stated is not null && stated.Interval != _averaging.Interval)
            warn($"A {stated.Interval} interval cannot be pooled, so the merged set has Student's.");
    }

    private Axis Axis => _runs[0].Axis;

    private int Width => _runs[0].Channels.Count;

    public ErpSet Merge() => _runs[0] with
    {
        Conditions = [.. _runs.SelectMany(run => run.Conditions).GroupBy(average => average.Name).Select(same => Merge([.. same]))],
        Source = "",
        Averaging = _averaging,
        Runs = [.. _runs.Select(run => run.Source)],
        Recordings = [.. _runs.SelectMany(run => run.Recordings).Distinct()],
        Notes = [.. _runs.SelectMany(run => run.Notes).Distinct()],
        Repaired = ErpCondition.Total(_runs.Select(run => run.Repaired)),
    };

    private void Check(ErpSet run)
    {
        var refusal = run switch
        {
            { Members.Count: > 0 } => "is a grand average. Merge the runs of one person",
            { Axis.Grid: not null } => "holds coherence, which cannot be pooled. Give 'run --input' all the recordings",
            { Averaging.Interval: "welch" } => "holds a difference. Merge the averages, and take the difference with --wave",
            _ when ScoreFeatures.SmesIn(run.Axis, 1).End.Value > 0 => "holds scores. Merge the averages, and score them with 'measure'",
            _ when run.Conditions.FirstOrDefault(average => average is { IsNull: false, Count: 0 }) is { } uncounted =>
                $"has no count of epochs for '{uncounted.Name}', so its share is not known. Remove that condition",
            _ => null,
        };
        if (refusal is not null)
            throw new InputException($"{run.Source} {refusal}.");
        if (run.Conditions.Any(average => average.Accepted > average.Count))
            _warn($"{run.Source} covers only some of its epochs, as a moving average or a difference does. It counts by its n.");
        if (Pipelines.IsWeighted(run))
            _warn($"{run.Source} has weighted epochs, whose weights are not kept. It counts by its n, so the pooling is not exact.");
    }

    private ErpCondition Merge(List<ErpCondition> all)
    {
        var parts = all.FindAll(average => !average.IsNull);
        var merged = new ErpCondition(all[0].Name, parts.Sum(part => part.Count), [])
        {
            Accepted = all.Sum(average => average.Accepted),
            Rejected = ErpCondition.Total(all.Select(average => average.Rejected)),
            Dropped = ErpCondition.Total(all.Select(average => average.Dropped)),
        };
        if (all.Count < _runs.Count)
            _warn($"'{merged.Name}' is missing from {_runs.Lacking(merged.Name)}. It is pooled over the other runs.");
        if (parts.Count == 0)
            return merged;

        var pool = new PooledMean(parts[0].Mean.Length);
        parts.ForEach(part => pool.Add(part.Mean, part.Error, part.Count));
        var (mean, error) = (pool.Mean, pool.Error);
        var hasError = _averaging.HasInterval || error.Any(double.IsFinite);
        var t = pool.Count > 1 ? Student.CriticalValue(_averaging.Confidence, pool.Count - 1) : double.NaN;
        return merged with
        {
            Mean = mean,
            Error = hasError ? error : [],
            Low = _averaging.HasInterval ? [.. mean.Zip(error, (centre, se) => centre - (t * se))] : [],
            Up = _averaging.HasInterval ? [.. mean.Zip(error, (centre, se) => centre + (t * se))] : [],
            Quality = [.. parts.MaxBy(part => part.Count)!.Quality.SelectMany(measure => Merge(measure, parts, mean))],
        };
    }

    private IEnumerable<QualityMeasure> Merge(QualityMeasure measure, List<ErpCondition> parts, double[] mean)
    {
        var isCorrected = measure.Name.EndsWith(QualityMeasure.Corrected, StringComparison.Ordinal);
        if (!QualityKinds.NeedsEpochs(measure.Name))
        {
            return measure.Windows is [var baseline]
                ? BaselineNoise.Of(mean, Axis, baseline, isCorrected).Where(noise => noise.Name == measure.Name)
                : [];
        }

        if (parts.Exists(part => part.Count > 1 && part.Like(measure) is null) || measure.Windows.Any(each => each.RowsIn(Axis) is null))
        {
            _warn($"The data-quality measure {measure.Name} is not pooled, because the runs do not have it for the same windows.");
            return [];
        }

        // The mean of the epochs' amplitudes in a window is the amplitude of their mean, so an SME pools as any standard error does.
        var pool = new PooledMean(measure.Values.Length);
        foreach (var part in parts)
        {
            double[] errors = [.. (part.Like(measure)?.Values ?? []).Select(value => value / Bias(part.Count))];
            var means = measure.Windows.Count == 0 ? part.Mean : [.. measure.Windows.SelectMany(each => AmplitudesOf(part, each))];
            pool.Add(means, errors, part.Count);
        }

        return [measure with { Values = Array.ConvertAll(pool.Error, value => value * Bias(pool.Count)) }];

        double Bias(long count) => isCorrected ? DataQuality.BiasCorrection(count) : 1;
    }

    private double[] AmplitudesOf(ErpCondition average, QualityWindow window)
    {
        var amplitudes = new double[Width];
        MeanAmplitude.Of(average.Mean, window.RowsIn(Axis)!.Value, amplitudes);
        return amplitudes;
    }
}
