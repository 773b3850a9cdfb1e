using System.Text.RegularExpressions;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Positions under a header: EEGLAB's .ced, where X is to the nose and Y to the left, and the electrodes.tsv of BIDS.</summary>
internal static partial class TablePositions
{
    private static readonly string[] Headings = ["NAME", "LABEL", "LABELS", "X", "Y", "THETA"];

    [GeneratedRegex(@"EEGCoordinateSystem""\s*:\s*""(EEGLAB|CTF|4DBti|KitYokogawa)")]
    private static partial Regex NoseAlongX { get; }

    public static bool Fits(PositionText text) => text.Extension is ".ced" || text.Lines.Take(20).Any(line => line.Words
        .SelectMany(word => word.ToUpperInvariant().Split(',', ';', '"')).Intersect(Headings).Count() > 1);

    public static List<Site> Read(string path)
    {
        using var table = TableReader.Open(path);
        table.AllowsShortRows = true;
        var (label, type) = (table.Find("labels", "label") ?? table.Require("name"), table.Find("type"));
        var (theta, radius) = (table.Find("theta"), table.Find("radius"));
        var isEeglab = table.Find("labels") is not null;
        int[] axes = (theta, radius, table.Find("x")) is (not null, not null, null)
            ? []
            : [table.Require("x"), table.Require("y"), table.Require("z")];
        var isNoseAlongX = isEeglab || SaysNoseAlongX(path);

        var sites = new List<Site>();
        while (table.Read())
        {
            if (type is { } column && table.Span(column).Equals("FID", StringComparison.OrdinalIgnoreCase))
                continue;
            var (name, before) = (table.Text(label), sites.Count);
            if (Array.ConvertAll(axes, table.Number) is [var x, var y, var z])
                sites.AddRange(isNoseAlongX ? Site.At(name, -y, x, z, table.Line) : Site.At(name, x, y, z, table.Line));
            if (sites.Count == before && isEeglab && (theta, radius) is ({ } angle, { } arc)
                && double.IsFinite(table.Number(angle)) && table.Number(arc) is >= 0 and <= 1)
            {
                sites.Add(new(name, ScalpPoint.FromPolar(table.Number(angle), 2 * table.Number(arc)), table.Line));
            }
        }

        return Frames.Straighten(sites);
    }

    private static bool SaysNoseAlongX(string path) =>
        Files.Beside(path, Path.GetFileName(path).Replace("electrodes.tsv", "coordsystem.json")) is var json
        && json.EndsWith(".json", StringComparison.Ordinal) && File.Exists(json) && NoseAlongX.IsMatch(TextFile.ReadAll(json, 1 << 20));
}
