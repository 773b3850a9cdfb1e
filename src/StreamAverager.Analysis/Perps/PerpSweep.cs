using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>The R² of a basis of some size that was fitted on the training subjects.</summary>
/// <param name="Components">The size.</param>
/// <param name="Test">On the held-out subjects.</param>
/// <param name="Gain">What the last component added to that.</param>
/// <param name="Training">On the training subjects.</param>
/// <param name="All">On both.</param>
/// <param name="Basis">Waves with the span of the principal ERPs.</param>
public sealed record SweepPoint(int Components, double Test, double Gain, double Training, double All, PerpBasis Basis);

/// <summary>R² against the number of components, from one up. R² depends on the span alone, so the sweep runs no ICA.</summary>
public sealed record PerpSweep(IReadOnlyList<SweepPoint> Points, IReadOnlyList<string> TestSubjects)
{
    /// <summary>The largest size to try.</summary>
    public const int DefaultMost = 10;
    /// <summary>What the sweep takes unless told otherwise.</summary>
    public const double DefaultTestShare = 1.0 / 3, DefaultLeastGain = 0.01;

    /// <summary>Draws the subjects to hold out. The order in which they were read makes no difference.</summary>
    public static IReadOnlyList<string> Split(PerpData data, int seed, double testShare = DefaultTestShare)
    {
        string[] names = [.. data.Subjects.Select(subject => subject.Name).Order(StringComparer.Ordinal)];
        new Random(seed).Shuffle(names);
        var count = Math.Max(Math.Min((int)Math.Round(testShare * names.Length), names.Length - 1), 1);
        return [.. names[..count].Order(StringComparer.Ordinal)];
    }

    /// <summary>Sweeps up to <paramref name="most"/> components, or as many as the training subjects hold.</summary>
    public static PerpSweep Run(
        PerpData data, IReadOnlyList<string> testSubjects, PerpSettings settings, int most = DefaultMost, Action<string>? progress = null)
    {
        var names = data.Subjects.Select(subject => subject.Name).ToList();
        if (testSubjects.Except(names).FirstOrDefault() is { } unknown)
            throw new InputException($"There is no subject '{unknown}'. {Spelling.Hint(unknown, names)}");
        var (test, training) = (data.Where(s => testSubjects.Contains(s.Name)), data.Where(s => !testSubjects.Contains(s.Name)));
        if (training.Subjects.Count == 0)
            throw new InputException("No subject is left to train on. The sweep needs one to hold out and one to keep, at the least.");

        var reduction = new PerpReduction(training, settings, progress);
        var points = new List<SweepPoint>();
        for (var components = 1; components <= Math.Min(most, reduction.MostComponents); components++)
        {
            progress?.Invoke(Invariant($"Testing K = {components}"));
            var scorer = new PerpScorer(reduction.Span(components), data.Times);
            var r2 = scorer.R2(test);
            points.Add(new(components, r2, r2 - (points.LastOrDefault()?.Test ?? 0), scorer.R2(training), scorer.R2(data), scorer.Basis));
        }

        return new PerpSweep(points, testSubjects);
    }

    /// <summary>The last size that still gains that much held-out R²; null if none does, or the sweep ends before it levels off.</summary>
    public int? LevelsOffAt(double leastGain = DefaultLeastGain) =>
        Points[^1].Gain >= leastGain ? null : Points.LastOrDefault(point => point.Gain >= leastGain)?.Components;
}
