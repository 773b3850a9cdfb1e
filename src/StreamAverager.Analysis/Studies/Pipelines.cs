using StreamAverager.Formats;
using YamlDotNet.Core;
using YamlDotNet.Serialization;
using Yaml = System.Collections.Generic.Dictionary<object, object?>;

namespace StreamAverager.Analysis;

/// <summary>
/// Compares the graphs that sets hold. It goes by the types of the boxes and not their names, and only by those that shape what is
/// written. A graph is read as plain YAML, since its plug-ins and files may be long gone.
/// </summary>
internal static class Pipelines
{
    private const string Unset = "not set";
    private const int MostValues = 10_000;

    private static readonly string[] Links = ["input", "inputs", "markers", "align_to"];

    // These are rightly chosen for each person or machine, or leave the averages as they are.
    private static readonly string[] Harmless =
    [
        "repair channels", "repair positions", "epoch history",
        "average interval", "average confidence", "average replicates", "average seed",
    ];

    /// <summary>A sentence for each setting in which the sets differ.</summary>
    public static IEnumerable<string> Differences(IReadOnlyList<ErpSet> sets, Func<string, string, string?>? defaultOf)
    {
        if (Differ("the reference", sets.Where(set => set.Reference is not "").Select(set => (set, set.Reference))) is { } references)
            yield return references;
        if (sets.Where(set => set.Graph is not null).DistinctBy(set => (set.Graph, string.Join('\n', set.Overrides))).Count() < 2)
            yield break;

        var graphs = sets.Select(set => (Set: set, Steps: StepsOf(set))).Where(graph => graph.Steps.Count > 0).ToList();
        foreach (var type in graphs.SelectMany(graph => graph.Steps, (_, step) => step.Key).Distinct())
        {
            var counts = graphs.Select(graph => (graph.Set, Invariant($"{graph.Steps[type].Count()}")));
            if (Differ($"the number of {type} boxes", counts) is { } boxes)
                yield return boxes;

            var having = graphs.FindAll(graph => graph.Steps.Contains(type));
            foreach (var setting in having.SelectMany(graph => graph.Steps[type]).SelectMany(box => box.Keys).Distinct())
            {
                var usual = Plain(defaultOf?.Invoke(type, setting) ?? Unset);
                var values = having.Select(graph =>
                    (graph.Set, string.Join(" and ", graph.Steps[type].Select(box => box.GetValueOrDefault(setting, usual)).Order())));
                if (!Harmless.Contains($"{type} {setting}") && Differ($"'{setting}' of {type}", values) is { } difference)
                    yield return difference;
            }
        }
    }

    /// <summary>Whether a set's graph gave its epochs weights.</summary>
    public static bool IsWeighted(ErpSet set) =>
        StepsOf(set)["average"].Any(box => box.Keys.Any(setting => setting.StartsWith("weights", StringComparison.Ordinal)));

    private static string? Differ(string what, IEnumerable<(ErpSet Set, string Value)> values)
    {
        var kinds = values.GroupBy(each => each.Value, each => each.Set.Source, StringComparer.OrdinalIgnoreCase).ToList();
        return kinds.Count < 2 ? null
            : $"The sets were not made alike: {what} is {string.Join("; ", kinds.Select(kind => $"{kind.Key} in {Spelling.List(kind)}"))}. "
                + "Run one graph over all with 'streamavg batch'.";
    }

    // The settings of each box, by its type. A graph that cannot be read has none.
    private static ILookup<string, Dictionary<string, string>> StepsOf(ErpSet set)
    {
        var boxes = BoxesOf(set);
        var (wanted, pending) = (new HashSet<string>(), new Stack<string>(boxes.Keys.Where(name => IsWriter(TypeOf(name)))));
        while (pending.TryPop(out var name))
        {
            if (!boxes.TryGetValue(name, out var box) || !wanted.Add(name))
                continue;
            foreach (var input in Links.SelectMany(link => box.GetValueOrDefault(link, "").Split(", ")))
                pending.Push(boxes.ContainsKey(input) ? input : input.Split('.')[0]);
        }

        return boxes.Keys
            .Where(name => (wanted.Count == 0 || wanted.Contains(name)) && !IsWriter(TypeOf(name)) && !IsPlumbing(TypeOf(name)))
            .ToLookup(TypeOf, name => boxes[name].ExceptBy([.. Links, "type"], setting => setting.Key).ToDictionary());

        string TypeOf(string name) => boxes[name].GetValueOrDefault("type", "").ToLowerInvariant().Replace('_', '-');

        static bool IsWriter(string type) => type.EndsWith("-writer", StringComparison.Ordinal) && type is not "xdf-writer";

        static bool IsPlumbing(string type) => type.StartsWith("lsl-", StringComparison.Ordinal) || type is "xdf-writer" or "trigger";
    }

    private static Dictionary<string, Dictionary<string, string>> BoxesOf(ErpSet set)
    {
        var (reader, boxes, budget) = (new Deserializer(), new Dictionary<string, Dictionary<string, string>>(), MostValues);
        try
        {
            foreach (var (name, settings) in (reader.Deserialize<object?>(set.Graph ?? "") as Yaml)?.GetValueOrDefault("boxes") as Yaml
                ?? [])
                Put(boxes[$"{name}"] = [], "", settings);
            foreach (var change in set.Overrides.Select(change => change.Split('=', 2)))
            {
                if (change is not [var key, var value] || key.Trim().Split('.', 2) is not [var name, var setting]
                    || !boxes.ContainsKey(name))
                    continue;
                boxes[name] = boxes[name].Where(old => !$"{old.Key}.".StartsWith($"{setting}.", StringComparison.Ordinal)).ToDictionary();
                Put(boxes[name], setting, reader.Deserialize<object?>(value));
            }

            return boxes;
        }
        catch (Exception error) when (error is YamlException or InvalidDataException)
        {
            return [];
        }

        void Put(Dictionary<string, string> box, string setting, object? value)
        {
            // Aliases can make a short text endless.
            if (--budget < 0 || setting.Length > 200)
                throw new InvalidDataException();
            if (value is Yaml map)
            {
                foreach (var (key, inner) in map)
                    Put(box, setting is "" ? $"{key}" : $"{setting}.{key}", inner);
            }
            else if (value is not null)
            {
                box[setting] = value is List<object> items ? string.Join(", ", items.Select(Plain).Order()) : Plain(value);
            }
        }
    }

    private static string Plain(object? value) =>
        $"{value}" is var text && Numbers.TryParse(text, decimalComma: false, out var number) && double.IsFinite(number)
            ? Numbers.ToText(number)
            : text;
}
