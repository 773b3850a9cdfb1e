using System.Text.Json;
using System.Text.Json.Serialization;

namespace StreamAverager.Formats;

/// <summary>The JSON half of an ERP set.</summary>
internal sealed record ErpSidecar(
    string Format,
    int Version,
    IReadOnlyList<string> Channels,
    string Unit,
    string Axis,
    double? Rate,
    Averaging? Averaging,
    IReadOnlyList<ErpSidecar.Condition> Conditions,
    string? Graph,
    IReadOnlyList<string> Overrides)
{
    public const string FormatName = "streamaverager-erp-set";
    public const int CurrentVersion = 1;

    public static void Write(string path, ErpSet set)
    {
        var conditions = set.Conditions
            .Select(c => new Condition(c.Name, c.Count, c.Accepted, c.Rejected.Values.Sum(), c.Rejected, c.Dropped.Values.Sum(), c.Dropped));
        var rate = set.Axis.Rate > 0 ? set.Axis.Rate : (double?)null;
        var sidecar = new ErpSidecar(
            FormatName, CurrentVersion, set.Channels, set.Unit, set.Axis.Name, rate, set.Averaging, [.. conditions], set.Graph, set.Overrides);
        Files.Replace(path, stream => JsonSerializer.Serialize(stream, sidecar, ErpSidecarJson.Default.ErpSidecar));
    }

    internal sealed record Condition(
        string Name,
        long N,
        long Accepted,
        long Rejected,
        IReadOnlyDictionary<string, long> RejectedByReason,
        long Dropped,
        IReadOnlyDictionary<string, long> DroppedByReason);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(ErpSidecar))]
internal sealed partial class ErpSidecarJson : JsonSerializerContext;
