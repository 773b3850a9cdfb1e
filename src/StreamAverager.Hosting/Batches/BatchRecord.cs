using System.Text.Json;
using System.Text.Json.Serialization;

namespace StreamAverager.Hosting;

/// <summary>
/// The file that marks a folder as a batch's own, and says what is in it. Nothing in it depends on when or where it was made.
/// </summary>
/// <param name="Version">That of this format.</param>
/// <param name="Result">What became of the input.</param>
/// <param name="Files">The files that the batch has put in the folder, and may replace.</param>
/// <param name="Digest">Of all that the results depend on; null unless they are finished.</param>
internal sealed record BatchRecord(int Version, BatchResult Result, IReadOnlyList<string> Files, string? Digest = null)
{
    public const int CurrentVersion = 1;
    public const string FileName = "batch.json";

    /// <summary>Null if the folder has none that can be read.</summary>
    /// <exception cref="InputException">It is from a newer version.</exception>
    public static BatchRecord? In(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            using var file = File.Exists(path) ? Formats.Files.OpenInput(path) : Stream.Null;
            return JsonSerializer.Deserialize(file, BatchJson.Default.BatchRecord) switch
            {
                { Version: > CurrentVersion } => throw new InputException($"{path} is from a newer StreamAverager. Update this one."),
                { } record when record.Files.All(StaysInside) => record,
                _ => null,
            };
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Whether a path that starts in a folder leads to a place in that folder.</summary>
    public static bool StaysInside(string? path) =>
        path is not (null or "") && !Path.IsPathRooted(path) && !path.Split('/', '\\').Contains("..");

    /// <summary>Removes a folder that holds nothing but its record.</summary>
    public static void RemoveFailure(string folder)
    {
        if (Directory.GetFiles(folder, "*", SearchOption.AllDirectories) is [_])
            Directory.Delete(folder, recursive: true);
    }

    public void Write(string folder) =>
        Formats.Files.Replace(Path.Combine(folder, FileName), file => JsonSerializer.Serialize(file, this, BatchJson.Default.BatchRecord));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true, WriteIndented = true, NewLine = "\n")]
[JsonSerializable(typeof(BatchRecord))]
internal sealed partial class BatchJson : JsonSerializerContext;
