using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>What one PCA kept: of a subject's electrodes, or with no subject, of all subjects' components.</summary>
public sealed record Retention(string? Subject, int ColumnsIn, int Retained, double CumulativePercent);

/// <summary>A study after the two PCA steps and the whitening: all the work that does not depend on the number of components.</summary>
public sealed class PerpReduction
{
    // The records have SD 1, so a component this small within a task is rounding error.
    private const double Flat = 1e-10;

    private readonly PrincipalComponents _whitening;

    /// <param name="data">The subjects to fit.</param>
    /// <param name="settings">The thresholds.</param>
    /// <param name="progress">Told of each long step as it begins. It may throw to cancel.</param>
    public PerpReduction(PerpData data, PerpSettings settings, Action<string>? progress = null)
    {
        (Data, Settings) = (data, settings);
        progress?.Invoke(Invariant($"Reducing the electrodes of {data.Subjects.Count} subjects"));
        var subjects = data.Subjects.Select(subject => Reduce(subject.Name, Stack(subject), settings.ElectrodeVariance)).ToList();
        PerSubject = subjects.ConvertAll(subject => subject.Kept);

        var regions = subjects.SelectMany(subject => subject.Scores).ToList();
        regions.ForEach(region => StandardiseEachTask(region, Flat));
        progress?.Invoke(Invariant($"Reducing across subjects: {regions[0].Length:N0} rows by {regions.Count:N0} columns"));
        (AcrossSubjects, var scores) = Reduce(null, regions, settings.SubjectVariance);

        progress?.Invoke(Invariant($"Whitening {scores.Length:N0} components in {data.Tasks.Count} tasks"));
        _whitening = new PrincipalComponents([.. scores.SelectMany(score => score.Chunk(data.Times.Count))]);
    }

    internal PerpData Data { get; }

    internal PerpSettings Settings { get; }

    internal IReadOnlyList<Retention> PerSubject { get; }

    internal Retention AcrossSubjects { get; }

    /// <summary>The most components that the reduced data hold.</summary>
    internal int MostComponents => _whitening.Rank;

    /// <summary>White waves with the span of that many principal ERPs, and so with the same R².</summary>
    internal PerpBasis Span(int components)
    {
        if (components > MostComponents)
        {
            throw new InputException(Invariant($"The data hold only {MostComponents} components after the PCA steps, not {components}. ")
                + "Ask for fewer, or raise --electrode-variance and --subject-variance.");
        }

        var waves = _whitening.Scores(components);
        Array.ForEach(waves, wave => Waves.ScaleToUnitRms(wave));
        return PerpBasis.Numbered(waves, Data.Times);
    }

    private static (Retention Kept, double[][] Scores) Reduce(string? subject, List<double[]> columns, double percent)
    {
        var pca = new PrincipalComponents(columns);
        var count = pca.CountFor(percent / 100);
        return (new Retention(subject, columns.Count, count, 100 * pca.ShareOf(count)), pca.Scores(count));
    }

    // For each electrode that the subject has in every task, its standardised records end to end.
    private List<double[]> Stack(PerpSubject subject)
    {
        var stacked = Enumerable.Range(0, Data.Electrodes.Count)
            .Where(electrode => Array.TrueForAll(subject.Records, task => task[electrode] is not null))
            .Select(electrode => subject.Records.SelectMany(task => task[electrode]!).ToArray())
            .ToList();
        stacked.ForEach(column => StandardiseEachTask(column, flat: 0));
        return stacked.Count > 0
            ? stacked
            : throw new InputException($"Subject '{subject.Name}' has no electrode with values in every task. Leave the subject out.");
    }

    private void StandardiseEachTask(double[] column, double flat)
    {
        for (var start = 0; start < column.Length; start += Data.Times.Count)
            Waves.Standardise(column.AsSpan(start, Data.Times.Count), flat);
    }
}
