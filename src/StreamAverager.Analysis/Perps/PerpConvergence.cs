namespace StreamAverager.Analysis;

/// <summary>How far the rotation within the span can be trusted.</summary>
/// <param name="Converged">Whether the best start did.</param>
/// <param name="Iterations">The sweeps that it took.</param>
/// <param name="Starts">How many there were.</param>
/// <param name="StartsConverged">How many of them converged.</param>
/// <param name="StartsAgreeing">How many found all of the best start's components, that one included.</param>
/// <param name="Agreement">For each component, the mean over the other starts of its |r| with their nearest; empty for one start.</param>
/// <param name="NearGaussian">How many components cannot be told from Gaussian noise.</param>
public sealed record PerpConvergence(
    bool Converged, int Iterations, int Starts, int StartsConverged, int StartsAgreeing, IReadOnlyList<double> Agreement, int NearGaussian)
{
    /// <summary>The |r| above which two components count as the same.</summary>
    internal const double Same = 0.99;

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
