using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>The JSON Schema of graph files, made from the settings records. It is for editors; loading does its own checks.</summary>
public static class GraphSchema
{
    /// <summary>What editors are told to look for.</summary>
    public const string FileName = "graph.schema.json";

    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The schema's text.</summary>
    public static string Of(BoxCatalog catalog) => new JsonObject
    {
        ["$schema"] = "http://json-schema.org/draft-07/schema#",
        ["title"] = "StreamAverager graph",
        ["type"] = "object",
        ["required"] = Names(["boxes"]),
        ["additionalProperties"] = false,
        ["properties"] = new JsonObject
        {
            ["version"] = new JsonObject { ["const"] = GraphLoader.CurrentVersion },
            ["boxes"] = new JsonObject { ["type"] = "object", ["minProperties"] = 1, ["additionalProperties"] = AnyBox(catalog) },
        },
    }.ToJsonString(Readable) + "\n";

    private static JsonArray Array(IEnumerable<JsonNode?> items) => new([.. items]);

    private static JsonArray Names(IEnumerable<string> names) => Array(names.Select(name => (JsonNode)name));

    private static JsonObject AnyBox(BoxCatalog catalog) => new()
    {
        ["type"] = "object",
        ["required"] = Names(["type"]),
        ["properties"] = new JsonObject { ["type"] = new JsonObject { ["enum"] = Names(catalog.Types.Select(type => type.Name)) } },
        ["allOf"] = Array(catalog.Types.Select(OneBox)),
    };

    private static JsonObject OneBox(BoxType type)
    {
        var settings = Record(type.Record);
        settings["properties"]!["type"] = new JsonObject { ["description"] = type.Description };
        var isThisType = new JsonObject { ["type"] = new JsonObject { ["const"] = type.Name } };
        return new() { ["if"] = new JsonObject { ["required"] = Names(["type"]), ["properties"] = isThisType }, ["then"] = settings };
    }

    private static JsonObject Record(Type record)
    {
        var settings = Setting.AllOf(record);
        return new()
        {
            ["type"] = "object",
            ["required"] = Names(settings.Where(setting => setting.IsRequired).Select(setting => setting.Name)),
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(settings.Select(setting => KeyValuePair.Create(setting.Name, (JsonNode?)Describe(setting)))),
        };
    }

    internal static JsonObject Describe(Setting setting)
    {
        var schema = Of(setting.Type);
        schema["description"] = setting.Description;
        if (setting.Range is { } range)
        {
            schema[range.MinimumIsExclusive ? "exclusiveMinimum" : "minimum"] = Number(range.Minimum);
            if (range.Maximum is not (int.MaxValue or double.MaxValue))
                schema[range.MaximumIsExclusive ? "exclusiveMaximum" : "maximum"] = Number(range.Maximum);
        }

        JsonNode? fallback = setting.Default switch
        {
            bool flag => flag,
            string text => text,
            Enum word => Spelling.Snake(word),
            (int or long or double) and var number => Number(number),
            _ => null,
        };
        if (fallback is not null && !setting.IsRequired)
            schema["default"] = fallback;
        return schema;

        static double Number(object value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);
    }

    private static JsonObject Of(Type type) => type switch
    {
        { IsEnum: true } => new() { ["enum"] = Names(Enum.GetNames(type).Select(Spelling.Snake)) },
        // A code or a label may be written without quotes.
        _ when type == typeof(string) => new() { ["type"] = Names(["string", "number", "boolean"]) },
        _ when type == typeof(bool) => new() { ["type"] = "boolean" },
        _ when type == typeof(double) => new() { ["type"] = "number" },
        _ when type.IsValueType => new() { ["type"] = "integer" },
        _ when Setting.ItemOf(type) is { } item => Either(new() { ["type"] = "array", ["items"] = Of(item) }, Of(item)),
        _ when Setting.ValueOf(type) is { } value => new() { ["type"] = "object", ["additionalProperties"] = Of(value) },
        _ => Setting.AllOf(type).Find(setting => setting.IsShorthand) is { } brief ? Either(Record(type), Of(brief.Type)) : Record(type),
    };

    private static JsonObject Either(JsonObject first, JsonObject second) => new() { ["anyOf"] = Array([first, second]) };
}
