using System.Numerics;
using System.Text.RegularExpressions;

namespace StreamAverager.Formats;

/// <summary>What ERPLAB calls things.</summary>
internal static partial class ErplabNames
{
    public const string Variable = "ERP";

    /// <summary>The <c>history</c> by which we know our own grand averages. It is a comment to MATLAB.</summary>
    public const string GrandHistory = "% streamavg grand-average";

    private const string CorrectedType = " (Corrected)";

    private static readonly (string Measure, string Type)[] Types =
    [
        (QualityMeasure.BaselineSd, "Baseline Measure - SD"),
        (QualityMeasure.BaselineRms, "Baseline Measure - RMS"),
        (QualityMeasure.Sem, "Point-wise SEM"),
        (QualityMeasure.Sme, "aSME"),
    ];

    /// <summary>The numeric fields of a channel's location, as EEGLAB has them.</summary>
    public static IReadOnlyList<string> Coordinates { get; } = ["theta", "radius", "X", "Y", "Z", "sph_theta", "sph_phi", "sph_radius"];

    [GeneratedRegex(
        "^(?<base>.*?)(?<corrected> \\(Corrected\\))?(,? GrandAvg (?<combined>RMS|mean))*$",
        RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex TypeParts { get; }

    /// <summary>The <see cref="Coordinates"/> of a place, given as to the right, to the front and up.</summary>
    internal static double[] CoordinatesOf(Vector3 place)
    {
        var (azimuth, elevation) = (180 * double.Atan2Pi(place.X, place.Y), 180 * double.Atan2Pi(place.Z, double.Hypot(place.X, place.Y)));
        return [azimuth, 0.5 - (elevation / 180), place.Y, -place.X, place.Z, -azimuth, elevation, place.Length()];
    }

    /// <summary>The <c>type</c> of a data-quality measure.</summary>
    public static string TypeOf(QualityMeasure measure)
    {
        var isCorrected = measure.Name.EndsWith(QualityMeasure.Corrected, StringComparison.Ordinal);
        var name = isCorrected ? measure.Name[..^QualityMeasure.Corrected.Length] : measure.Name;
        var type = (Array.Find(Types, known => known.Measure == name).Type ?? name) + (isCorrected ? CorrectedType : "");
        return measure.Combined is not { } how
            ? type
            : $"{type}{(name == QualityMeasure.Sme ? "" : ",")} GrandAvg {(how == "rms" ? "RMS" : how)}";
    }

    /// <summary>The measure of a <c>type</c>, and how a grand average combined it.</summary>
    public static (string Name, string? Combined) MeasureOf(string type)
    {
        var parts = TypeParts.Match(type).Groups;
        var name = Array.Find(Types, known => known.Type == parts["base"].Value).Measure ?? parts["base"].Value;
        var combined = parts["combined"].Success ? parts["combined"].Value.ToLowerInvariant() : null;
        return (parts["corrected"].Success ? name + QualityMeasure.Corrected : name, combined);
    }

    /// <summary>Only the data type ERP is in microvolts. Any other, such as CSD, stands in for its unit.</summary>
    internal static string UnitOf(string dataType) => dataType.ToUpperInvariant() is "" or "ERP" ? Units.Microvolts : $"ERPLAB {dataType}";

    internal static string DataTypeOf(string unit) => unit.Split(' ', 2) is ["ERPLAB", var dataType] ? dataType : "ERP";
}
