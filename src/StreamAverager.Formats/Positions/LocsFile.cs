using System.Text.RegularExpressions;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Electrode positions from a .locs, .ced, .sfp, .elc or .bvef file, or from the electrodes.tsv of BIDS.</summary>
public sealed partial class LocsFile
{
    internal LocsFile(string name, IReadOnlyDictionary<string, ScalpPoint> sites) => (Name, Sites) = (name, sites);

    internal string Name { get; }

    internal IReadOnlyDictionary<string, ScalpPoint> Sites { get; }

    [GeneratedRegex("^(Fid.*|Nz|Nas|Nasion|[LR]PA|Left ?ear|Right ?ear|Headshape)$", RegexOptions.IgnoreCase)]
    private static partial Regex Landmark { get; }

    /// <exception cref="InputException">The file is missing or is not of these kinds.</exception>
    public static LocsFile Read(string path)
    {
        FileKinds.Expect(path, FileKind.Positions);
        var sites = new Dictionary<string, ScalpPoint>(StringComparer.OrdinalIgnoreCase);
        foreach (var (label, point, line) in SitesIn(new PositionText(path)).Where(site =>
            site.Label is not "" && !Landmark.IsMatch(site.Label)))
        {
            if (!sites.TryAdd(Spelling.Composed(label), point))
                throw PositionText.Mistake(path, line, $"'{label}' has a position already.");
        }

        return sites.Count > 0 ? new LocsFile(Path.GetFileName(path), sites) : throw new InputException($"{path} holds no positions.");
    }

    /// <summary>Whether a name is that of a file of positions.</summary>
    internal static bool IsNamed(string path) =>
        FileStart.ExtensionOf(path) is ".locs" or ".loc" or ".ced" or ".sfp" or ".elc" or ".bvef"
        || path.EndsWith("electrodes.tsv", StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<Site> SitesIn(PositionText text) =>
        BvefPositions.Fits(text) ? BvefPositions.Read(text)
        : ElcPositions.Fits(text) ? Frames.Straighten(ElcPositions.Read(text))
        : TablePositions.Fits(text) ? TablePositions.Read(text.Path)
        : SfpPositions.Fits(text) ? Frames.Straighten(SfpPositions.Read(text))
        : PolarPositions.Read(text);
}
