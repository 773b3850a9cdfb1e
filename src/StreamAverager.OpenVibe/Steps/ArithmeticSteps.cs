using System.Text.RegularExpressions;
using StreamAverager.Numerics;

namespace StreamAverager.OpenVibe;

/// <summary>Simple DSP, Crop, Signal average and Spatial filter.</summary>
internal static partial class ArithmeticSteps
{
    // OpenViBE calls its inputs a to p, and the first also x.
    [GeneratedRegex(@"(?<![\w.])a(?![\w.])", RegexOptions.IgnoreCase)]
    private static partial Regex FirstInput { get; }

    [GeneratedRegex(@"(?<![\w.])[b-p](?![\w.])", RegexOptions.IgnoreCase)]
    private static partial Regex OtherInput { get; }

    public static Flow? Formula(Step step, Flow input)
    {
        var text = step.Settings[0];
        if (OtherInput.IsMatch(text))
            return ForeignSteps.Bridge(step, input, step.Box.Outputs[0]);
        if (!step.Box.Links.TryGetValue(0, out var first) || step.Importer.FlowOf(first) is null)
            return ForeignSteps.Starve(step);

        var formula = FirstInput.Replace(text, "x").Replace('^', '~');
        try
        {
            ValueFormula.Parse(formula);
        }
        catch (FormatException error)
        {
            return step.PassOver(input, $"Its formula '{Yaml.OneLine(text)}' cannot be used: {Yaml.OneLine(error.Message)}.");
        }

        if (text.Contains('^'))
            step.Warn("In OpenViBE ^ is an exclusive or, and so it is here, written ~. If a power was meant, write pow(x, 2).");
        return step.Add("math", "math", input, ("formula", formula));
    }

    public static Flow Crop(Step step, Flow input)
    {
        var (settings, formula) = (step.Settings, "x");
        var (hasLeast, hasMost) = (settings.Is(0, "Min") || settings.Is(0, "Min/Max"), settings.Is(0, "Max") || settings.Is(0, "Min/Max"));
        if (!hasLeast && !hasMost)
            return step.PassOver(input, $"Its method '{Yaml.OneLine(settings[0])}' is not known, so the values are not limited.");
        if (hasLeast)
            formula = Invariant($"max({formula}, {settings.Number(1, "minimum", -1)})");
        if (hasMost)
            formula = Invariant($"min({formula}, {settings.Number(2, "maximum", 1)})");
        return step.Add("crop", "math", input, ("formula", formula));
    }

    public static Flow Mean(Step step, Flow input) => step.Add("mean", "window-mean", EpochSteps.Chunks(step, input));

    public static Flow SpatialFilter(Step step, Flow input)
    {
        if (SpatialWeights.Of(step) is not { } weights)
            return step.PassOver(input, "Its coefficients are not known, so the channels are not combined.");

        var channels = weights.Select((row, output) => (Key: Invariant($"S{output + 1}"), Inner: (object)Sum(row))).ToList();
        return step.Add(
            "spatial", "derive", input, ("keep", false), ("expect_channels", (double)weights[0].Length), ("channels", channels));
    }

    private static string Sum(double[] weights)
    {
        var terms = weights.Index().Where(term => term.Item != 0).DefaultIfEmpty()
            .Select(term => Invariant($"{term.Item} * ${term.Index + 1}"));
        return string.Join(" + ", terms).Replace("+ -", "- ", StringComparison.Ordinal);
    }
}
