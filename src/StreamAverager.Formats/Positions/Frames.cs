using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Programs disagree on whether X is to the right or to the nose, and write either into the same kinds of file.</summary>
internal static class Frames
{
    private const int FewestKnown = 4;
    private const double Agreement = 0.9;

    /// <summary>Turns positions by a right angle if that plainly puts their 10-10 labels where they belong.</summary>
    public static List<Site> Straighten(IEnumerable<Site> read)
    {
        var sites = read.ToList();
        var known = sites.FindAll(site => TenTen.Sites.ContainsKey(site.Label)).ConvertAll(site =>
            (Is: site.Point, Should: TenTen.Sites[site.Label]));
        var most = known.Sum(site => double.Hypot(site.Is.X, site.Is.Y) * double.Hypot(site.Should.X, site.Should.Y));
        var leftTurn = known.Sum(site => (site.Is.X * site.Should.Y) - (site.Is.Y * site.Should.X));
        return known.Count >= FewestKnown && Math.Abs(leftTurn) > Agreement * most
            ? sites.ConvertAll(site => site with { Point = new(-Math.Sign(leftTurn) * site.Point.Y, Math.Sign(leftTurn) * site.Point.X) })
            : sites;
    }
}
