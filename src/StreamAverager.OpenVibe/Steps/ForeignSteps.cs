namespace StreamAverager.OpenVibe;

/// <summary>The boxes that have no counterpart, and what their absence does to the result.</summary>
internal static class ForeignSteps
{
    /// <summary>Joins the two sides of a processing box, where what comes out is the kind of stream that goes in.</summary>
    public static Flow? Bridge(Step step, Flow input, ScenarioStream gives)
    {
        var takes = step.Box.Links.OrderBy(link => link.Key).Select(link => link.Value.Type).Where(ScenarioImporter.IsData).ToList();
        if (takes[0] != gives && step.Class != BoxClass.FeatureAggregator)
        {
            LeaveOut(step);
            return null;
        }

        return step.PassOver(input, Absence(step) + (takes.Count > 1 ? " Only one of its inputs goes on." : ""));
    }

    public static void LeaveOut(Step step) => step.Warn($"{Absence(step)} It is left out, so the graph does none of its work.");

    public static Flow? Starve(Step step)
    {
        step.Warn("An input that it needs is not connected, or comes from a box that is left out. It is left out too.");
        return null;
    }

    private static string Absence(Step step) => step.Class switch
    {
        BoxClass.SimpleDsp => $"It has no counterpart, so the formula '{Yaml.OneLine(step.Settings[0])}' is not applied.",
        BoxClass.ChannelRename => "It has no counterpart, so the channels keep their labels.",
        BoxClass.FeatureAggregator => "It has no counterpart, so matrices are not joined into one vector.",
        BoxClass.ClassifierTrainer or BoxClass.ClassifierProcessor => "It has no counterpart, so nothing is classified.",
        BoxClass.StreamWriter => "It has no counterpart, so no .ov file is recorded. An xdf-writer can record the same streams.",
        _ => "It has no counterpart.",
    };
}
