using System.Runtime.InteropServices;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Pointwise means of a table with their confidence intervals, as diegr's compute_mean defines them.</summary>
public sealed class TableMeans
{
    private TableMeans(IReadOnlyList<string> keyColumns, IReadOnlyList<MeanRow> rows, IReadOnlyList<string> warnings) =>
        (KeyColumns, Rows, Warnings) = (keyColumns, rows, warnings);

    /// <summary>The columns above the level, and then time or sensor.</summary>
    public IReadOnlyList<string> KeyColumns { get; }

    /// <summary>The means, in the order in which their groups first appear.</summary>
    public IReadOnlyList<MeanRow> Rows { get; }

    /// <summary>What someone who uses them should know, such as that rows were left out.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Computes the means.</summary>
    /// <param name="table">The values.</param>
    /// <param name="options">By default, the mean of <c>signal</c> over epochs at each time, with Student's 95% interval.</param>
    /// <param name="stop">Ends a bootstrap early.</param>
    /// <exception cref="InputException">The options do not fit the table, or a weight is negative.</exception>
    public static TableMeans Of(EegTable table, MeanOptions? options = null, CancellationToken stop = default)
    {
        options ??= new();
        if (options is not { Confidence: > 0 and < 1, Replicates: null or (>= 2 and <= 1_000_000) })
            throw new ArgumentOutOfRangeException(nameof(options), "Confidence must be within 0 to 1, and Replicates from 2 to 1e6.");

        var (keys, level) = KeysOf(table, options);
        var isJack = options.Type == MeanType.Jack;
        var samples = new TableSamples(table, keys, options.Amplitude, isJack ? null : options.Weights, isJack ? level : null);
        var means = isJack ? Jackknife(samples, level) : Point(samples);
        var limits = !isJack && options.Replicates is { } replicates
            ? new PercentileBootstrap(replicates, options.Seed, options.Confidence)
                .LimitsOf(samples.Values, samples.Weights, samples.Starts, stop)
            : StudentLimits(means, options.Confidence);
        var rows = new MeanRow[means.Length];
        for (var i = 0; i < rows.Length; i++)
            rows[i] = new MeanRow(samples.KeysOf(i), means[i].Count, means[i].Average, means[i].Error, limits[i].Low, limits[i].Up);
        return new TableMeans(
            keys, rows, [.. samples.Warnings, .. Cautions(options, samples, rows), .. isJack ? [] : Pooled(table, keys, level)]);
    }

    private static (string[] Keys, TableColumn Level) KeysOf(EegTable table, MeanOptions options)
    {
        var (along, within) = options.Domain == MeanDomain.Time ? (table.AxisName, TableKeys.Sensor) : (TableKeys.Sensor, table.AxisName);
        var level = options.Level == MeanLevel.Time ? table.AxisName : options.Level.ToString().ToLowerInvariant();
        var domain = options.Domain.ToString().ToLowerInvariant();
        if (level == along)
        {
            throw new InputException(
                $"The {domain} domain keeps one mean per {along}, so it has no level {level}. Choose the other domain, or another level.");
        }

        table.Require(along, $", which the {domain} domain needs");
        string[] steps = [.. TableKeys.Hierarchy.Select(key => key == TableKeys.Sensor ? within : key).Where(table.Has)];
        if (!table.Has(level) && steps.Length > 0 && Spelling.Nearest(level, table.Columns) is null)
        {
            var levels = Spelling.List(steps.Select(step => TableKeys.IsAxis(step) ? TableKeys.Time : step));
            throw new InputException($"{table.Name} has no column '{level}' to average over. Choose a --level from: {levels}.");
        }

        return ([.. steps.TakeWhile(key => key != level), along], table.Require(level, " to average over"));
    }

    private static SampleMean[] Point(TableSamples samples)
    {
        var means = new SampleMean[samples.Count];
        for (var i = 0; i < means.Length; i++)
            means[i] = SampleMean.OfFrequencies(samples.Values.AsSpan(samples[i]), samples.Weights.AsSpan(samples[i]));
        return means;
    }

    private static SampleMean[] Jackknife(TableSamples samples, TableColumn level)
    {
        var means = new SampleMean[samples.Count];
        var clusterOf = new (int Sample, int Cluster)[level.Labels.Count];
        var (sums, sizes) = (new double[clusterOf.Length], new int[clusterOf.Length]);
        var codes = level.Codes;
        Array.Fill(clusterOf, (-1, 0));
        for (var sample = 0; sample < means.Length; sample++)
        {
            var clusters = 0;
            for (var i = samples.Starts[sample]; i < samples.Starts[sample + 1]; i++)
            {
                ref var place = ref clusterOf[codes[samples.Rows[i]]];
                if (place.Sample != sample)
                    (sums[clusters], sizes[clusters], place) = (0, 0, (sample, clusters++));
                sums[place.Cluster] += samples.Values[i];
                sizes[place.Cluster]++;
            }

            means[sample] = SampleMean.OfClusters(sums.AsSpan(0, clusters), sizes.AsSpan(0, clusters));
        }

        return means;
    }

    private static (double Low, double Up)[] StudentLimits(SampleMean[] means, double confidence)
    {
        var known = new Dictionary<double, double>();
        return Array.ConvertAll(means, mean =>
        {
            ref var t = ref CollectionsMarshal.GetValueRefOrAddDefault(known, mean.Freedom, out var isKnown);
            t = isKnown ? t : Student.CriticalValue(confidence, mean.Freedom);
            return (mean.Average - (t * mean.Error), mean.Average + (t * mean.Error));
        });
    }

    // Values from one subject are not independent, so counting each of them makes n too large and the interval too narrow.
    private static IEnumerable<string> Pooled(EegTable table, string[] keys, TableColumn level)
    {
        TableColumn[] kept = [.. table.Those(keys), level];
        var below = table.Those([.. TableKeys.Hierarchy, table.AxisName]).Except(kept).ToList();
        var cells = below.Count > 0 ? RowGroups.CountOf(table.Rows, kept) : 0;
        var pooled = below.FindAll(column => RowGroups.CountOf(table.Rows, [.. kept, column]) > cells);
        if (pooled.Count > 0)
        {
            var (what, lowest) = (string.Join(" and ", pooled.Select(column => $"{column.Name}s")), TableKeys.Plain(pooled[^1].Name));
            yield return $"The {what} of each {level.Name} were pooled, so n counts them all and the interval is too narrow. "
                + $"Go a level at a time: run 'mean --level {lowest}', and then 'mean' on its output. Or use --type jack.";
        }
    }

    private static IEnumerable<string> Cautions(MeanOptions options, TableSamples samples, MeanRow[] rows)
    {
        if (options is { Type: MeanType.Jack, Weights: not null })
            yield return $"The jackknife does not use weights, so '{options.Weights}' has no effect. The point type uses them.";
        if (options is { Type: MeanType.Jack, Replicates: not null })
            yield return "The jackknife has Student's interval, so the replicates have no effect. The point type uses them.";
        if (samples.Weights.AsSpan(0, samples.Starts[^1]).ContainsAnyExcept(1))
        {
            yield return $"The weights in '{options.Weights}' act as frequencies: a row with the weight 20 counts as 20 independent rows. "
                + (options.Replicates is null
                    ? "Unless they are such counts, se and the interval are wrong. A bootstrap interval (--replicates) does not assume it."
                    : "Unless they are such counts, se is wrong. The bootstrap interval does not assume it.");
        }

        if (rows.Count(row => double.IsNaN(row.Low)) is > 0 and var small)
        {
            var needs = options is { Type: MeanType.Point, Weights: not null }
                ? "two values, and weights that add up to more than 1"
                : "two values";
            yield return Invariant($"{small:N0} of {rows.Length:N0} means have no interval. One needs at least {needs}.");
        }
    }
}
