using System.Numerics.Tensors;
using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Analysis;

/// <summary>Principal ERPs: the best of several ICA runs within the span that the reduction gives.</summary>
public sealed record PerpFit(PerpBasis Basis, PerpReduction Reduction, PerpConvergence Convergence)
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
