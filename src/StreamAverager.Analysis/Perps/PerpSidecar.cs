using System.Text.Json;
using System.Text.Json.Serialization;
using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>The JSON beside a basis, which says how it was fitted.</summary>
public sealed record PerpSidecar(
    string Format,
    int Version,
    int Components,
    PerpSettings Settings,
    IReadOnlyList<string> Tasks,
    IReadOnlyList<string> Electrodes,
    PerpConvergence Convergence,
    Retention RetainedAcrossSubjects,
    IReadOnlyList<Retention> RetainedPerSubject)
{
    /// <summary>Replaces the file atomically.</summary>
    public static void Write(string path, PerpFit fit)
    {
        var reduction = fit.Reduction;
        var sidecar = new PerpSidecar(
            PerpBasisFile.Json.Format, PerpBasisFile.Json.Version, fit.Basis.Waves.Count, reduction.Settings,
            reduction.Data.Tasks, reduction.Data.Electrodes, fit.Convergence, reduction.AcrossSubjects, reduction.PerSubject);
        Files.Replace(path, stream => JsonSerializer.Serialize(stream, sidecar, PerpSidecarJson.Default.PerpSidecar));
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    WriteIndented = true,
    NewLine = "\n")]
[JsonSerializable(typeof(PerpSidecar))]
internal sealed partial class PerpSidecarJson : JsonSerializerContext;
