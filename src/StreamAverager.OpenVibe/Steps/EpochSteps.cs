using StreamAverager.Boxes;

namespace StreamAverager.OpenVibe;

/// <summary>The two epoching boxes, Spectral analysis and Epoch average.</summary>
internal static class EpochSteps
{
    private const double GuessedChunkSeconds = 32 / 512.0;

    // In the order of OpenViBE's numbers.
    private static readonly OrderedDictionary<string, string> Modes = new()
    {
        ["Moving epoch average"] = "moving",
        ["Moving epoch average (Immediate)"] = "immediate",
        ["Epoch block average"] = "block",
        ["Cumulative average"] = "cumulative",
    };

    public static Flow Window(Step step, Flow input) => step.Add(
        "windows", "window", input, FlowKind.Epochs,
        ("length", step.Settings.Positive(0, "duration", 1)), ("step", step.Settings.Positive(1, "interval", 0.5)));

    public static Flow? Epoch(Step step, Flow input)
    {
        if (step.Markers is not { } markers)
            return ForeignSteps.Starve(step);

        var (duration, offset) = (step.Settings.Positive(0, "duration", 1), step.Settings.Number(1, "offset", 0.5));
        var codes = step.Settings.All.Skip(2).DefaultIfEmpty("").Take(Limits.CodesListed + 1).Select(text => CodeOf(step, text)).ToList();
        if (codes.Count > Limits.CodesListed)
            throw step.Importer.Mistake(step, Invariant($"watches more than {Limits.CodesListed} stimulations. Remove some."));

        var condition = codes is [var only] ? Stimulations.ShortName(only) : "all";
        step.Note("An epoch starts at the nearest sample. OpenViBE takes the one at or before.");
        return step.Add(
            "epochs", "epoch", input, FlowKind.Epochs,
            ("markers", markers.Box), ("start", offset), ("end", offset + duration), ("include_end", false),
            ("conditions", (condition, codes)));
    }

    public static Flow? Spectrum(Step step, Flow input, int output)
    {
        // The legacy box has one setting that names its components, and the later one a flag for each.
        var isOn = step.Settings[0].Contains("Amplitude", StringComparison.OrdinalIgnoreCase)
            || step.Settings.Is(0, "true") || step.Settings.Is(0, "1");
        if (output > 0 || !isOn)
        {
            step.Warn("Only its amplitude has a counterpart, if that is turned on. Its other outputs pass nothing on.");
            return null;
        }

        step.Note("A value is the amplitude of a sine, in the signal's unit. OpenViBE's scale may differ.");
        return step.Add(
            "spectra", "spectrum", Chunks(step, input), FlowKind.OtherMatrices,
            ("taper", "none"), ("scale", "amplitude"), ("remove_mean", false));
    }

    public static Flow Average(Step step, Flow input)
    {
        var mode = Modes[step.Settings.Choice(0, "averaging type", [.. Modes.Keys])];
        if (mode == "immediate" && step.Settings[1] == "-1")
            mode = "cumulative";
        double? count = mode == "cumulative" ? null : step.Settings.Count(1, "epoch count", 4, most: int.MaxValue);
        return step.Add("average", "average", Chunks(step, input), ("mode", mode), ("count", count));
    }

    /// <summary>Matrices for a box that needs them. On a continuous signal, OpenViBE works chunk by chunk.</summary>
    public static Flow Chunks(Step step, Flow input)
    {
        if (input.Kind != FlowKind.Signal)
            return input;

        if (input.ChunkSeconds is null)
            step.Warn("It works on the signal's chunks, whose size is not known. Set the window's 'length', which is a guess.");
        else
            step.Note("The windows are the chunks of the CSV file.");
        return step.Add(
            "chunks", "window", input, FlowKind.Epochs, ("length", input.ChunkSeconds ?? GuessedChunkSeconds), ("keep_non_finite", true));
    }

    private static string CodeOf(Step step, string stimulation)
    {
        if (Stimulations.CodeOf(stimulation) is not null || stimulation is { Length: > 0 and <= 15 } && stimulation.All(char.IsAsciiDigit))
            return stimulation;
        step.Warn($"The stimulation '{Yaml.OneLine(stimulation)}' is not known and gives no epoch. Put its number in place of 'unknown'.");
        return "unknown";
    }
}
