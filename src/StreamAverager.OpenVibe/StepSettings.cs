using StreamAverager.Numerics;

namespace StreamAverager.OpenVibe;

/// <summary>A box's settings by position. One that cannot be used gives way to OpenViBE's default, with a warning.</summary>
internal sealed class StepSettings
{
    private readonly Step _step;

    public StepSettings(Step step)
    {
        (_step, All) = (step, step.Box.Settings);
        if (step.Box.SettingsFile is not { } file)
            return;

        try
        {
            All = ScenarioReader.ReadSettings(step.Importer.Folder.Find(file)
                ?? throw new InputException("It is not in the scenario's folder."));
            step.Note($"The settings are those of {Yaml.OneLine(file)}.");
        }
        catch (InputException error)
        {
            step.Warn($"Its settings are in {Yaml.OneLine(file)}. {Yaml.OneLine(error.Message)} The scenario's values are used.");
        }
    }

    public IReadOnlyList<string> All { get; }

    public string this[int index] => index < All.Count ? All[index] : "";

    /// <summary>A number above 0.</summary>
    public double Positive(int index, string name, double fallback) => Number(index, name, fallback, value => value > 0);

    /// <summary>A whole number from 1. OpenViBE drops a fraction.</summary>
    public double Count(int index, string name, double fallback, int most) =>
        Math.Floor(Number(index, name, fallback, value => value >= 1 && value <= most));

    public double Number(int index, string name, double fallback, Func<double, bool>? isValid = null)
    {
        if (Evaluate(this[index]) is var value && double.IsFinite(value) && isValid?.Invoke(value) != false)
            return value;
        WarnOfDefault(index, name, Numbers.ToText(fallback));
        return fallback;
    }

    /// <summary>One of an enumeration's <paramref name="choices"/>, which a scenario holds as its text or its number.</summary>
    public string Choice(int index, string name, string[] choices, int fallback = 0)
    {
        var byNumber = int.TryParse(this[index], out var number) ? choices.ElementAtOrDefault(number) : null;
        if ((byNumber ?? Array.Find(choices, choice => Is(index, choice))) is { } chosen)
            return chosen;
        WarnOfDefault(index, name, choices[fallback]);
        return choices[fallback];
    }

    public bool Is(int index, string text) => this[index].Equals(text, StringComparison.OrdinalIgnoreCase);

    private static double Evaluate(string text)
    {
        try
        {
            return ValueFormula.Parse(text)(double.NaN);
        }
        catch (FormatException)
        {
            return double.NaN;
        }
    }

    private void WarnOfDefault(int index, string name, string fallback) =>
        _step.Warn($"Its {name}, '{Yaml.OneLine(this[index])}', cannot be used, so the default of {fallback} stands in. Correct it.");
}
