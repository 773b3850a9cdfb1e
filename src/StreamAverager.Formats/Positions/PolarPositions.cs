using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>EEGLAB's .locs file, whose lines hold a number, an angle, a radius and a label.</summary>
internal static class PolarPositions
{
    public static IEnumerable<Site> Read(PositionText text)
    {
        foreach (var (words, line) in text.Lines)
        {
            if (words is not [_, var angle, var radius, _, ..] || Numbers.WithEitherMark(angle) is not { } degrees
                || Numbers.WithEitherMark(radius) is not { } arc || !double.IsFinite(degrees + arc))
            {
                throw text.Mistake(line, "a line of a .locs file holds a number, an angle, a radius and a label, as in '4 0 0.25 Fz'. "
                    + "Positions are also read from .ced, .sfp, .elc, .bvef and electrodes.tsv files.");
            }

            if (arc is < 0 or > 1)
                throw text.Mistake(line, $"the radius must be from 0 at the vertex to 1, with 0.5 at the ears, not {radius}.");

            // Older files pad their labels with dots.
            yield return new(string.Join(' ', words[3..]).TrimEnd('.'), ScalpPoint.FromPolar(degrees, 2 * arc), line);
        }
    }
}
