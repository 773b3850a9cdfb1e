using System.Collections.Frozen;

namespace StreamAverager.Boxes;

/// <summary>OpenViBE's names for marker codes. Its scenarios hold the name, while its files and streams carry the number.</summary>
public static class Stimulations
{
    private const string Prefix = "OVTK_", Id = Prefix + "StimulationId_", Gdf = Prefix + "GDF_";

    private static readonly FrozenDictionary<string, int> Codes = new[]
    {
        Numbered(Id + "Number_", 0, count: 0x20),
        Numbered(Id + "Label_", 0x8100, count: 0x100),
        Run(Id, 0x8001, "ExperimentStart", "ExperimentStop", "SegmentStart", "SegmentStop", "TrialStart", "TrialStop"),
        Run(Id, 0x8007, "BaselineStart", "BaselineStop", "RestStart", "RestStop", "VisualStimulationStart", "VisualStimulationStop"),
        Run(Id, 0x8201, "Train", "Beep"),
        Run(Id, 0x8204, "EndOfFile", "Target", "NonTarget", "TrainCompleted", "Reset"),
        Run(Gdf, 0x121, "VEP"),
        Run(Gdf, 0x300, "Start_Of_Trial", "Left", "Right", "Foot", "Tongue"),
        Run(Gdf, 0x306, "Down"),
        Run(Gdf, 0x30C, "Up", "Feedback_Continuous", "Feedback_Discrete", "Cue_Unknown_Undefined"),
        Run(Gdf, 0x311, "Beep", "Cross_On_Screen"),
        Run(Gdf, 0x320, "End_Of_Trial"),
        Run(Gdf, 0x381, "Correct", "Incorrect"),
    }.SelectMany(run => run).ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    private static readonly FrozenDictionary<double, string> NamesByCode =
        Codes.ToFrozenDictionary(pair => (double)pair.Value, pair => pair.Key);

    internal static IEnumerable<string> Names => Codes.Keys;

    /// <summary>Whether a text has the form of a name, known or not.</summary>
    internal static bool IsName(string text) => text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase);

    /// <summary>The number of a name; null if it is not known.</summary>
    public static int? CodeOf(string name) => Codes.TryGetValue(name, out var code) ? code : null;

    internal static string? NameOf(double code) => NamesByCode.GetValueOrDefault(code);

    /// <summary>A code without the prefix that its family shares, such as Target.</summary>
    public static string ShortName(string code) =>
        code.Replace(Id, "", StringComparison.OrdinalIgnoreCase).Replace(Gdf, "", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<KeyValuePair<string, int>> Run(string prefix, int first, params string[] names) =>
        names.Select((name, i) => KeyValuePair.Create(prefix + name, first + i));

    private static IEnumerable<KeyValuePair<string, int>> Numbered(string prefix, int first, int count) =>
        Run(prefix, first, [.. Enumerable.Range(0, count).Select(i => Invariant($"{i:X2}"))]);
}
