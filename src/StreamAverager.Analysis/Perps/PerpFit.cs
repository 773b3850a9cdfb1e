using System.Numerics.Tensors;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>How far the rotation within the span can be trusted.</summary>
/// <param name="Converged">Whether the best start did.</param>
/// <param name="Iterations">The sweeps that it took.</param>
/// <param name="Starts">How many there were.</param>
/// <param name="StartsConverged">How many of them converged.</param>
/// <param name="StartsAgreeing">How many found all of the best start's components, that one included.</param>
/// <param name="Agreement">For each component, the mean over the other starts of its |r| with their nearest; empty for one start.</param>
/// <param name="NearGaussian">How many components cannot be told from Gaussian noise.</param>
internal sealed record PerpConvergence(
    bool Converged, int Iterations, int Starts, int StartsConverged, int StartsAgreeing, IReadOnlyList<double> Agreement, int NearGaussian)
{
    /// <summary>The |r| above which two components count as the same.</summary>
    public const double Same = 0.99;

    /// <summary>Whether the single components are well determined. The span always is.</summary>
    public bool ComponentsDetermined => Doubt() is null;

    /// <summary>The outcome in words.</summary>
    public string Summary() =>
        Invariant($"{StartsConverged} of {Starts} ICA starts converged, and {StartsAgreeing} found these components (|r| > {Same}).");

    /// <summary>A warning if only the span is well determined, else null.</summary>
    public string? Doubt()
    {
        var reason = !Converged ? "the ICA did not converge (raise --max-iterations)"
            : NearGaussian > 1 ? Invariant($"{NearGaussian} components are too near Gaussian for ICA to tell apart")
            : Starts == 1 ? "one start cannot show that others would agree"
            : 2 * StartsAgreeing <= Starts ? "half the starts or more found other components"
            : null;
        return reason is null
            ? null
            : $"Only the span is well determined: {reason}. R2 and reconstructions hold; read single components with care.";
    }
}

/// <summary>Principal ERPs: the best of several ICA runs within the span that the reduction gives.</summary>
internal sealed record PerpFit(PerpBasis Basis, PerpReduction Reduction, PerpConvergence Convergence)
{
    /// <param name="reduction">The data and the settings.</param>
    /// <param name="components">How many to find.</param>
    /// <param name="stop">Checked between starts.</param>
    public static PerpFit Of(PerpReduction reduction, int components, CancellationToken stop = default)
    {
        var (white, settings) = (reduction.Span(components).Waves, reduction.Settings);
        var random = new Random(settings.Seed);
        var runs = new List<IndependentComponents>();
        while (runs.Count < settings.Starts)
        {
            stop.ThrowIfCancellationRequested();
            runs.Add(new IndependentComponents(white, random, settings.MaxIterations));
        }

        var best = runs.MaxBy(run => run.Contrast)!;
        var others = runs.FindAll(run => run != best);
        double[][] waves = [.. best.Sources.OrderBy(PeakOf).Select(PeakUp)];
        var convergence = new PerpConvergence(
            best.Converged,
            best.Sweeps,
            runs.Count,
            runs.Count(run => run.Converged),
            runs.Count(run => waves.All(wave => run.BestMatch(wave) > PerpConvergence.Same)),
            others.Count == 0 ? [] : [.. waves.Select(wave => others.Average(run => run.BestMatch(wave)))],
            best.NearGaussian);
        return new PerpFit(PerpBasis.Numbered(waves, reduction.Data.Times), reduction, convergence);
    }

    private static double[] PeakUp(double[] wave) => wave[PeakOf(wave)] > 0 ? wave : Array.ConvertAll(wave, x => -x);

    private static int PeakOf(double[] wave) => TensorPrimitives.IndexOfMaxMagnitude<double>(wave);
}
