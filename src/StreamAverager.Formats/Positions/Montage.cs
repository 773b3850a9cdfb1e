using System.Numerics;
using System.Xml.Linq;
using StreamAverager.Lsl;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Where the channels are on the scalp.</summary>
/// <param name="Source">Where the positions come from, in words.</param>
/// <param name="Positions">One for each channel; null where it has none.</param>
public sealed record Montage(string Source, IReadOnlyList<ScalpPoint?> Positions)
{
    private const int Fewest = 6, Most = 512;
    private const double NarrowestSpread = 0.2;

    private static readonly string[] NotEeg = ["EOG", "ECG", "EKG", "EMG"];

    /// <summary>Why no scalp map can be drawn; null if one can.</summary>
    public string? Problem { get; private init; }

    /// <summary>Takes the file, or else the stream's description, or else the labels. Their frames differ, so they never mix.</summary>
    public static Montage Of(IReadOnlyList<string> channels, LocsFile? file = null, StreamInfo? stream = null)
    {
        if (file is not null)
            return From(file.Name, file.Sites, channels);
        return stream is not null && From("the stream's description", Described(stream), channels) is { Problem: null } described
            ? described
            : From("the 10-10 labels", TenTen.Sites, channels);
    }

    /// <summary>The same for a saved set, in which an ERPLAB or FIF file may have left positions.</summary>
    public static Montage Of(ErpSet set, LocsFile? file)
    {
        var saved = set.Locations
            .Where(channel => channel.Value is [var theta, var radius, ..] && double.IsFinite(theta) && radius is >= 0 and <= 1)
            .ToDictionary(channel => channel.Key, channel => ScalpPoint.FromPolar(channel.Value[0], 2 * channel.Value[1]));
        var source = ErpSetFile.IsFif(set.Members is [var first, ..] ? first : set.Source) ? "the FIF file" : "the ERPLAB file";
        return file is null && From(source, saved, set.Channels) is { Problem: null } own ? own : Of(set.Channels, file);
    }

    private static Montage From(string source, IReadOnlyDictionary<string, ScalpPoint> sites, IReadOnlyList<string> channels)
    {
        var positions = channels.Select(label => Find(sites, label)).ToList();
        var placed = positions.OfType<ScalpPoint>().ToList();
        var problem = placed.Count switch
        {
            _ when channels.Count < Fewest => Invariant($"A map needs {Fewest} channels, not {channels.Count}."),
            < Fewest => Invariant($"{placed.Count} of {channels.Count} channels have a position from {source}, and a map needs {Fewest}. ")
                + "Give positions with --locs.",
            > Most => Invariant($"{placed.Count} channels have a position, and a map takes at most {Most}."),
            _ when Spread(point => point.X) < NarrowestSpread || Spread(point => point.Y) < NarrowestSpread =>
                $"The positions from {source} lie along one line.",
            _ => null,
        };
        return new Montage(source, positions) { Problem = problem };

        double Spread(Func<ScalpPoint, double> coordinate) => placed.Max(coordinate) - placed.Min(coordinate);
    }

    private static ScalpPoint? Find(IReadOnlyDictionary<string, ScalpPoint> sites, string label)
    {
        if (NotEeg.Any(kind => label.Contains(kind, StringComparison.OrdinalIgnoreCase)))
            return null;

        // EDF files write "EEG Cz-Ref" and "Cz..".
        var site = label.Replace("EEG ", "", StringComparison.OrdinalIgnoreCase).Replace("-Ref", "", StringComparison.OrdinalIgnoreCase);
        return sites.TryGetValue(label, out var point) || sites.TryGetValue(site.Trim(' ', '.'), out point) ? point : null;
    }

    private static Dictionary<string, ScalpPoint> Described(StreamInfo stream)
    {
        var sites = new Dictionary<string, ScalpPoint>();
        foreach (var channel in stream.Description.Elements("channels").Elements("channel"))
        {
            var direction = new Vector3(Coordinate(channel, "X"), Coordinate(channel, "Y"), Coordinate(channel, "Z"));
            if (direction.Length() is > 0 and < float.PositiveInfinity)
                sites.TryAdd(ChannelInfo.From(channel).Label, ScalpPoint.FromDirection(direction));
        }

        return sites;
    }

    private static float Coordinate(XElement channel, string name) =>
        Numbers.TryParse(channel.Element("location")?.Element(name)?.Value, decimalComma: false, out var value) ? (float)value : float.NaN;
}
