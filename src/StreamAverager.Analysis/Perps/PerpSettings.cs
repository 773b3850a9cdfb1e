namespace StreamAverager.Analysis;

/// <summary>How a basis is estimated.</summary>
public sealed record PerpSettings
{
    /// <summary>The percentage of each subject's variance that the PCA across electrodes keeps.</summary>
    public double ElectrodeVariance { get; init; } = 80;

    /// <summary>The percentage that the PCA across subjects keeps.</summary>
    public double SubjectVariance { get; init; } = 80;

    /// <summary>Draws the ICA's starts and the split into training and test subjects.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The random starts of the ICA.</summary>
    public int Starts { get; init; } = 10;

    /// <summary>The sweeps after which one start of the ICA gives up.</summary>
    public int MaxIterations { get; init; } = 1000;
}
