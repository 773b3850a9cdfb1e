namespace StreamAverager.Numerics;

/// <summary>
/// The rows of time-frequency maps. They go frequency by frequency and then time by time, and each point has two: its power, and
/// then its inter-trial coherence.
/// </summary>
/// <param name="Frequencies">In hertz, rising.</param>
/// <param name="Times">The axis of the epochs.</param>
public sealed record MapGrid(IReadOnlyList<double> Frequencies, Axis Times)
{
    /// <summary>The rows that each point has.</summary>
    public const int Measures = 2;

    /// <summary>For each frequency, the samples at either end that its wavelet's edge spoils. Empty where that is not known.</summary>
    public IReadOnlyList<int> Edges { get; init; } = [];

    /// <summary>The row of a point's power.</summary>
    public int RowOf(int frequency, int time) => ((frequency * Times.Count) + time) * Measures;

    /// <summary>The frequency of a row.</summary>
    public double FrequencyAt(int row) => Frequencies[row / Measures / Times.Count];

    /// <summary>Whether a row is one of power, at a time that no edge spoils.</summary>
    public bool IsSoundPower(int row)
    {
        var (frequency, time) = Math.DivRem(row / Measures, Times.Count);
        return row % Measures == 0 && Math.Min(time, Times.Count - 1 - time) >= Edges.ElementAtOrDefault(frequency);
    }

    /// <summary>The extent in words.</summary>
    public override string ToString() => Invariant($"time-frequency maps of {Axis.OfFrequency(Frequencies)} and {Times}");
}
