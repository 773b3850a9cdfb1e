using MathNet.Numerics;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>A few named waves, the principal ERPs, whose weighted sums describe many records.</summary>
/// <param name="Names">One for each wave.</param>
/// <param name="Waves">Equally long.</param>
/// <param name="Times">Rising seconds; null for a basis from R, which is matched to data by position.</param>
public sealed record PerpBasis(IReadOnlyList<string> Names, IReadOnlyList<double[]> Waves, IReadOnlyList<double>? Times)
{
    /// <summary>What messages call it.</summary>
    public string Source { get; init; } = "the basis";

    /// <summary>A basis whose waves are named by their order.</summary>
    public static PerpBasis Numbered(IReadOnlyList<double[]> waves, IReadOnlyList<double> times) =>
        new([.. waves.Select((_, k) => Invariant($"pERP {k + 1:00}"))], waves, times);

    /// <summary>The basis at those of the data's times that lie within it, and which they are.</summary>
    /// <exception cref="InputException">The times do not cover the basis.</exception>
    public (PerpBasis Basis, Range Points) At(IReadOnlyList<double> times)
    {
        if (Times is null && times.Count != Waves[0].Length)
        {
            throw new InputException(Invariant($"{Source} has {Waves[0].Length} points and the data has {times.Count}. ")
                + "Give the basis a Time column, in seconds, and it will be resampled.");
        }

        if (Times is null || ErpMatching.IsSame(Times, times))
            return (this with { Times = times }, ..);

        // Each axis rounds the ends of an epoch to its own samples, so two that were cut alike differ by up to half a step each.
        var (step, slack) = (StepOf(times), 0.499 * (StepOf(times) + StepOf(Times)));
        if (times[0] > Times[0] + slack || times[^1] < Times[^1] - slack)
        {
            throw new InputException(
                Invariant($"{Source} runs from {Times[0]:0.####} to {Times[^1]:0.####} s, which the data's {times[0]:0.####} to ")
                + Invariant($"{times[^1]:0.####} s does not cover. Cut longer epochs, or shorten the basis. Times are in seconds."));
        }

        var points = times.Count(time => time < Times[0] - (0.501 * step))..times.Count(time => time <= Times[^1] + (0.501 * step));
        var within = times.Take(points).ToArray();
        var clamped = Array.ConvertAll(within, time => Math.Clamp(time, Times[0], Times[^1]));
        var waves = Waves.Select(wave => Array.ConvertAll(clamped, Interpolate.CubicSpline(Times, wave).Interpolate));
        return (this with { Waves = [.. waves], Times = within }, points);
    }

    /// <exception cref="InputException">The waves give no unique weights.</exception>
    public Regression ToRegression() => Regression.On(Waves) ?? throw new InputException(Waves[0].Length <= Waves.Count
        ? Invariant($"{Source} has {Waves.Count} components, but spans only {Waves[0].Length} of the data's points. Are both in seconds?")
        : $"A component of {Source} is zero, or a weighted sum of the others. Remove it.");

    private static double StepOf(IReadOnlyList<double> times) => (times[^1] - times[0]) / Math.Max(times.Count - 1, 1);
}
