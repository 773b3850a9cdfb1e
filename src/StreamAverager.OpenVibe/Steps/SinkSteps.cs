using System.Text.RegularExpressions;

namespace StreamAverager.OpenVibe;

/// <summary>The boxes without outputs: exports, writers and displays.</summary>
internal static partial class SinkSteps
{
    [GeneratedRegex(@"\$\w*\{[^{}]*\}|[^\p{L}\p{N}_.-]")]
    private static partial Regex NotInFileName { get; }

    public static void Translate(Step step)
    {
        var inputs = step.Class == BoxClass.StreamWriter ? [] : step.AllData.Distinct().ToList();
        if (step.Class is BoxClass.LslExport or BoxClass.GipsaLslExport)
            Export(step);
        else if (step.Class == BoxClass.StreamWriter || !step.Box.Inputs.Any(ScenarioImporter.IsData))
            ForeignSteps.LeaveOut(step);
        else if (inputs is [])
            ForeignSteps.Starve(step);
        else if (step.Class is BoxClass.CsvWriter or BoxClass.OldCsvWriter)
            Write(step, inputs[0]);
        else
            inputs.ForEach(input => Display(step, input));
    }

    public static void PublishLooseEnd(Step step, Flow flow)
    {
        step.Note("Nothing else here reads this, so an outlet publishes it.");
        Publish(step, flow, flow.Box);
    }

    private static void Display(Step step, Flow input) =>
        step.Warn($"It has no counterpart. What it would show or store is published on LSL as \"{Publish(step, input, step.Box.Name)}\".");

    private static void Export(Step step)
    {
        var (data, markers, isGipsa) = (step.Data, step.Markers, step.Class == BoxClass.GipsaLslExport);
        if (data is null && markers is null)
            ForeignSteps.Starve(step);
        if (data is not null)
            Publish(step, data, step.Settings[0], isGipsa ? step.Settings[1] : "signal", isExport: true);
        if (markers is not null)
        {
            Publish(step, markers, isGipsa ? step.Settings[0] + " markers" : step.Settings[1], isExport: true);
            step.Warn($"The stimulations go out as a stream of text, not as {(isGipsa ? "a last channel" : "integers")}.");
        }
    }

    /// <summary>Adds an outlet and gives the name of its stream.</summary>
    private static string Publish(Step step, Flow input, string wish, string? type = null, bool isExport = false)
    {
        wish = Yaml.OneLine(wish[..Math.Min(wish.Length, 100)]) is { Length: > 0 } line ? line : "StreamAverager";
        var name = step.Importer.Draft.Unique("stream", wish);
        if (isExport && name != wish)
            step.Warn($"Another stream is called \"{wish}\", so this one is \"{name}\".");

        // With the type EEG, an inlet could take the outlet for the amplifier.
        type = type is null or "" ? (input.Kind == FlowKind.Signal ? "signal" : null) : type;
        var layout = isExport && input.Kind == FlowKind.Epochs ? "signal" : null;
        step.AddSink("out", "lsl-outlet", input, ("name", name), ("stream_type", type), ("layout", layout));
        return name;
    }

    private static void Write(Step step, Flow input)
    {
        // The table is not in OpenViBE's format, so it must not take the place of one that is.
        var file = Yaml.OneLine(step.Settings[0].Split('/', '\\')[^1]);
        var stem = NotInFileName.Replace(Path.GetFileNameWithoutExtension(file), "").Trim('.', '-');
        var path = $"results/{step.Importer.Draft.Unique("file", stem is "" ? "table" : stem)}.csv";
        var keepsLast = step.Class == BoxClass.CsvWriter && step.Settings.Is(3, "true");
        step.Note("The table has one row for each value, unlike OpenViBE's.");
        if (step.Box.Links.Values.Any(link => link.Type == ScenarioStream.Stimulations))
            step.Warn("The stimulations are not written to the table. An xdf-writer records them.");
        step.AddSink("table", "csv-writer", EpochSteps.Chunks(step, input), ("path", path), ("keep", keepsLast ? "latest" : "all"));
    }
}
