namespace StreamAverager.Boxes;

/// <summary>Says what is wrong with wavelets in an epoch between two times, and what would fit.</summary>
internal sealed class WaveletFit(Morlet[] wavelets, double start, double end)
{
    private readonly Morlet _longest = wavelets.MaxBy(wavelet => wavelet.Reach);

    /// <summary>Null if every wavelet fits.</summary>
    public string? TooLong()
    {
        var excess = 2 * _longest.Reach / (end - start);
        if (excess <= 1)
            return null;
        var fewer = Down(_longest.Cycles / excess) is >= 1 and var cycles ? Invariant($"'cycles' of at most {cycles} there, ") : "";
        return Invariant($"the wavelet of {_longest.Cycles:0.##} cycles at {_longest.Frequency} Hz lasts {Up(2 * _longest.Reach)} s, ")
            + Invariant($"longer than the epoch of {end - start:0.###} s. It needs {fewer}")
            + Invariant($"'frequencies' from {Up(_longest.Frequency * excess)} Hz, or an epoch of that length.");
    }

    /// <summary>Null if no wavelet reaches past the epoch from within the baseline.</summary>
    public string? Spoilt(StretchSettings? baseline)
    {
        if (baseline?.Seconds is not var (from, to) || from < start || to > end)
            return null;
        var spoilt = Array.FindAll(wavelets, wavelet => from - wavelet.Reach < start || to + wavelet.Reach > end);
        return spoilt is [] ? null
            : Invariant($"the baseline lies where the wavelets' edges spoil the power, at {spoilt.Length} of {wavelets.Length} ")
            + Invariant($"frequencies up to {spoilt[^1].Frequency} Hz, so their decibels may be wrong at all times. ")
            + Invariant($"Cut epochs from {Math.Min(start, Down(from - _longest.Reach))} to {Math.Max(end, Up(to + _longest.Reach))} s, ")
            + "move the baseline, or use fewer cycles.";
    }

    private static double Up(double value) => Math.Ceiling(value * 100) / 100;

    private static double Down(double value) => Math.Floor(value * 100) / 100;
}
