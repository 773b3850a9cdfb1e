namespace StreamAverager.OpenVibe;

/// <summary>Temporal filter and Signal decimation.</summary>
internal static class FilterSteps
{
    private const string LowPass = "Low Pass", BandPass = "Band Pass", HighPass = "High Pass", BandStop = "Band Stop";

    private static readonly string[] Types = [LowPass, BandPass, HighPass, BandStop];

    public static Flow Filter(Step step, Flow input, int output)
    {
        // The older box starts with its method. The newer has a pair of frequencies for each output, so the count cannot tell them apart.
        var settings = step.Settings;
        var first = Types.Any(type => settings.Is(1, type)) || settings.Is(0, "Butterworth") ? 1 : 0;
        if (first == 1 && !settings.Is(0, "Butterworth"))
            step.Warn($"Its method is {Yaml.OneLine(settings[0])}. A Butterworth filter stands in, with softer edges.");

        var type = settings.Choice(first, "filter type", Types, fallback: 1);
        var order = settings.Count(first + 1, "order", 4, most: 16);
        var pair = first + 2 + (2 * output);
        double? low = type == LowPass ? null : settings.Number(pair, "low cut-off", 1, hertz => hertz is 0 or >= 0.001);
        double? high = type == HighPass ? null : settings.Number(pair + 1, "high cut-off", 40, hertz => hertz >= 0.001);
        if (low >= high || (low is 0 && high is null))
            return step.PassOver(input, "Its cut-off frequencies make no filter.");

        if (type == BandStop)
        {
            step.Warn(Invariant($"A notch at its centre stands in for the stop band of {low} to {high} Hz, and is not of the same width."));
            return step.Add("filter", "filter", input, ("notch", (low + high) / 2));
        }

        if (high < 2 * low)
            step.Warn("A high-pass and a low-pass stand in for the band-pass. In a band this narrow they also weaken what they keep.");
        else if (type == BandPass)
            step.Note("A high-pass and a low-pass stand in for the band-pass, which differs near the edges.");
        return step.Add("filter", "filter", input, ("highpass", low is 0 ? null : low), ("lowpass", high), ("order", order));
    }

    public static Flow Decimate(Step step, Flow input)
    {
        step.Note("OpenViBE takes the mean of each group of samples. Here an anti-aliasing filter keeps up to 0.3 of the new rate.");
        return step.Add("decimate", "decimate", input, ("factor", step.Settings.Count(0, "factor", 8, most: 1000)));
    }
}
