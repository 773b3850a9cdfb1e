namespace StreamAverager.Analysis;

/// <summary>One condition of a grand average at one channel, with a value for each point of the axis.</summary>
public sealed class GrandWaveform
{
    internal GrandWaveform(IReadOnlyList<double> mean, IReadOnlyList<double> error, int sets, long epochs) =>
        (Mean, Error, Sets, Epochs) = (mean, error, sets, epochs);

    /// <summary>The grand average; empty if no set has epochs of the condition.</summary>
    public IReadOnlyList<double> Mean { get; }

    /// <summary>Its standard error across the sets; NaN for one set.</summary>
    public IReadOnlyList<double> Error { get; }

    /// <summary>How many sets contribute.</summary>
    public int Sets { get; }

    /// <summary>The epochs behind them.</summary>
    public long Epochs { get; }
}

/// <summary>A waveform's largest value, its time and standard error, and the standard deviation of the waveform's baseline.</summary>
public sealed record GrandPeak(
    string Condition, string Channel, int Sets, long Epochs, double Value, double At, double Error, double Noise);
