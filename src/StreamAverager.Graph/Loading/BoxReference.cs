using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>The help and the reference page of the boxes, made from their settings records.</summary>
public static class BoxReference
{
    /// <summary>A line for each type.</summary>
    public static void WriteList(BoxCatalog catalog, TextWriter output)
    {
        var width = catalog.Types.Max(type => type.Name.Length);
        foreach (var type in catalog.Types)
            output.WriteLine($"{type.Name.PadRight(width)}  {type.Description}");
    }

    /// <summary>The settings of one type.</summary>
    public static void WriteSettings(BoxCatalog catalog, string box, TextWriter output)
    {
        var type = catalog.Find(box) ?? throw new InputException(catalog.Unknown(box));
        output.WriteLine($"{type.Name}: {type.Description} {Gives(type)}");
        foreach (var (name, setting) in Flatten(type.Settings))
        {
            output.WriteLine();
            var need = DefaultOf(setting) is { } value ? $"; default {value}" : setting.IsRequired ? "; required" : "";
            output.WriteLine($"  {name}: {Form(setting)}{need}");
            output.WriteLine($"      {setting.Description}");
        }
    }

    /// <summary>The page of all types.</summary>
    public static void WriteMarkdown(BoxCatalog catalog, TextWriter output)
    {
        output.Write("# Boxes\n\nThis page is the output of `streamavg boxes --markdown`. ");
        output.WriteLine("[Graphs](graphs.md) explains how boxes fit together.");
        foreach (var type in catalog.Types)
        {
            output.WriteLine($"\n## {type.Name}\n\n{Escape(type.Description)} {Gives(type)}\n");
            output.WriteLine("| Setting | Value | Default | Meaning |\n| --- | --- | --- | --- |");
            foreach (var (name, setting) in Flatten(type.Settings))
            {
                var fallback = DefaultOf(setting) ?? (setting.IsRequired ? "required" : "");
                output.WriteLine($"| `{name}` | {Form(setting)} | {fallback} | {Escape(setting.Description)} |");
            }
        }

        static string Escape(string text) =>
            text.Replace("*", "\\*", StringComparison.Ordinal).Replace("|", "\\|", StringComparison.Ordinal);
    }

    /// <summary>The settings, each followed by those nested in it under their dotted names.</summary>
    internal static IEnumerable<(string Name, Setting Setting)> Flatten(IEnumerable<Setting> settings, string prefix = "")
    {
        foreach (var setting in settings)
        {
            yield return (prefix + setting.Name, setting);
            var (inner, path) = Setting.ValueOf(setting.Type) is { } value ? (value, ".NAME.") : (setting.Type, ".");
            if (!Setting.IsRecord(inner) || Setting.ItemOf(inner) is not null)
                continue;
            foreach (var nested in Flatten(Setting.AllOf(inner), prefix + setting.Name + path))
                yield return nested;
        }
    }

    internal static string? DefaultOf(Setting setting) => setting.IsRequired ? null : setting.Default switch
    {
        (Enum or bool) and var word => Spelling.Snake(word),
        (string or int or long or double) and var value => Invariant($"{value}"),
        _ => null,
    };

    private static string Gives(BoxType type) => type.Output switch
    {
        StreamKind.None => "It is a sink.",
        StreamKind.Any => "It gives what it takes.",
        var kind => $"It gives {Wiring.Describe(kind)}{(type.AlsoMarkers ? ", and markers as NAME.markers" : "")}.",
    };

    private static string Form(Setting setting) => setting.Accepts is { } kinds
        ? $"{(setting.Type == typeof(string) ? "a box that gives" : "boxes that give")} {Wiring.Describe(kinds)}"
        : Setting.Describe(setting.Type) + (setting.RangeText is { } range ? $", {range}" : "");
}
