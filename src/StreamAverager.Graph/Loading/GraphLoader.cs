using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Turns a graph file into a plan, or reports all its mistakes together.</summary>
/// <param name="catalog">The types of box.</param>
/// <param name="folder">Where the paths of the files that boxes read start. By default the working directory.</param>
public sealed class GraphLoader(BoxCatalog catalog, string folder = "")
{
    /// <summary>The newest format of graph files.</summary>
    public const int CurrentVersion = 1;

    private static readonly string[] TopKeys = ["version", "boxes"];

    /// <exception cref="InputException">The file is missing or has mistakes.</exception>
    public GraphPlan Load(string path, params IReadOnlyList<string> overrides) =>
        Parse(TextFile.ReadAll(path, Limits.GraphCharacters), path, overrides);

    /// <exception cref="InputException">The text has mistakes.</exception>
    public GraphPlan Parse(string text, string source, params IReadOnlyList<string> overrides)
    {
        var mistakes = new Mistakes();
        var root = YamlReader.Read(text, line => new Place(source, line), mistakes) ?? throw mistakes.ToException();
        var boxes = BoxesOf(root, mistakes) ?? throw mistakes.ToException();
        foreach (var change in overrides)
            boxes = Overrides.Apply(boxes, change, mistakes);

        var plans = boxes.Entries.ToDictionary(entry => entry.Key, entry => Plan(entry, mistakes));
        var ordered = new Wiring(plans, mistakes).Connect();
        mistakes.ThrowIfAny();
        CheckFiles(ordered, mistakes);
        mistakes.ThrowIfAny();
        return new GraphPlan(ordered, text, overrides) { Loader = this, Source = source };
    }

    private static YamlMap? BoxesOf(YamlValue root, Mistakes mistakes)
    {
        if (root is not YamlMap top)
        {
            mistakes.Add(root.Place, "this is not a graph. A graph starts with 'version: 1' and then 'boxes:'.");
            return null;
        }

        if (top["version"] is { } version && !IsCurrent(version.Value))
        {
            mistakes.Add(version.Place, Invariant(
                $"this program reads graphs of version {CurrentVersion}, not '{(version.Value as YamlScalar)?.Text}'. ")
                + "A newer graph needs a newer StreamAverager.");
            return null;
        }

        foreach (var entry in top.Entries.Where(entry => !TopKeys.Any(key => top[key] == entry)))
            mistakes.Add(entry.Place, $"'{entry.Key}' does not belong at the top of a graph. {Spelling.Hint(entry.Key, TopKeys)}");
        if (top["boxes"]?.Value is YamlMap { Entries.Count: > 0 and <= Limits.Boxes } boxes)
            return boxes;

        mistakes.Add(top["boxes"]?.Place ?? top.Place, Invariant(
            $"'boxes' must hold from 1 to {Limits.Boxes} named boxes, each indented and written like 'eeg: {{ type: lsl-inlet }}'."));
        return null;
    }

    private static bool IsCurrent(YamlValue version) =>
        version is YamlScalar { Text: { } text } && Numbers.TryParse(text, false, out var number) && number == CurrentVersion;

    private static void CheckFiles(List<BoxPlan> boxes, Mistakes mistakes)
    {
        // Windows and macOS would take two spellings for one file.
        var writers = new Dictionary<string, BoxPlan>(StringComparer.OrdinalIgnoreCase);
        foreach (var box in boxes)
        {
            foreach (var file in box.Settings.OutputFiles.Where(file => !writers.TryAdd(Path.GetFullPath(file), box)).Take(1))
            {
                var other = writers[Path.GetFullPath(file)].Name;
                mistakes.Add(box.PlaceOf("path"), $"{box.Name}: '{other}' writes {file} too. Give each its own path.");
            }
        }
    }

    /// <summary>Null if the type of the box is not known.</summary>
    private BoxPlan? Plan(YamlEntry box, Mistakes mistakes)
    {
        if (box.Key.Contains('.') || string.IsNullOrWhiteSpace(box.Key))
            mistakes.Add(box.Place, $"'{box.Key}' cannot name a box. Use a name without dots.");
        if (box.Value is not YamlMap map || map["type"] is not { Value: YamlScalar { Text: { } typeName } } typeEntry)
        {
            mistakes.Add(box.Place, $"{box.Key}: 'type' is missing. Write '{box.Key}: {{ type: ... }}'; see 'streamavg boxes'.");
            return null;
        }

        if (catalog.Find(typeName) is not { } type)
        {
            mistakes.Add(typeEntry.Place, $"{box.Key}: {catalog.Unknown(typeName)}");
            return null;
        }

        var yaml = new YamlMap(box.Place, map.Entries.FindAll(entry => entry != typeEntry));
        var binder = new SettingsBinder(box.Key, mistakes);
        var plan = new BoxPlan(box.Key, type, (BoxSettings)binder.BindRecord(type.Record, yaml), yaml);
        plan.Settings.Folder = folder;

        // A record's own checks may count on its required settings being there. Missing text is left empty, so it is safe.
        if (!type.Settings.Any(setting => binder.HasFailed(setting.Name) && setting.IsRequired && setting.Type != typeof(string)))
        {
            foreach (var problem in plan.Settings.Problems().Where(problem => !binder.HasFailed(problem.Setting)))
                mistakes.Add(plan.PlaceOf(problem.Setting), $"{box.Key}: {problem.Message}");
        }

        return plan;
    }
}
