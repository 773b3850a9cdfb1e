using System.Text.Json;

namespace StreamAverager.Formats;

/// <summary>A kind of JSON file that lies beside a CSV of the same name, and states its format and version.</summary>
public sealed class Sidecar
{
    // What messages call the pair, such as "an ERP set".
    private readonly string _content;

    internal Sidecar(string format, int version, string content) => (Format, Version, _content) = (format, version, content);

    /// <summary>Its <c>format</c> entry.</summary>
    public string Format { get; }

    /// <summary>The version that is written, and the newest that is read.</summary>
    public int Version { get; }

    /// <summary>The JSON that belongs to a CSV.</summary>
    public static string PathOf(string table) =>
        Path.ChangeExtension(table.EndsWith(".csv.gz", StringComparison.OrdinalIgnoreCase) ? table[..^3] : table, ".json");

    /// <summary>The CSV that a JSON belongs to; any other path as it is.</summary>
    internal static string TableOf(string path) =>
        path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? Path.ChangeExtension(path, ".csv") : path;

    /// <summary>Null if the file is some other JSON that only shares the name.</summary>
    /// <exception cref="JsonException">It is not JSON.</exception>
    /// <exception cref="InputException">It is from a newer version.</exception>
    internal JsonElement? Read(string path)
    {
        using var text = TextFile.Open(path);
        var root = JsonElement.Parse(text.ReadToEnd(), new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format) || format.ToString() != Format)
            return null;

        return root.TryGetProperty("version", out var stated) && stated.ValueKind == JsonValueKind.Number && stated.GetDouble() > Version
            ? throw new InputException(
                Invariant($"{path} is {_content} of version {stated}, and this StreamAverager reads up to {Version}. Update it."))
            : root;
    }

    /// <summary>Whether a file of this kind is there.</summary>
    /// <exception cref="InputException">It is from a newer version.</exception>
    internal bool IsAt(string path)
    {
        try
        {
            return File.Exists(path) && Read(path) is not null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return false;
        }
    }

    /// <summary>The user names only the CSV, so its JSON may take the place of nothing but an earlier one.</summary>
    public void CheckRoomAt(string path)
    {
        if (File.Exists(path) && !IsAt(path))
            throw new InputException($"{path} is not the JSON of {_content}, and saving would replace it. Choose another output.");
    }
}
