namespace StreamAverager.Formats;

/// <summary>The .sfp file of BESA and EGI, whose lines hold a label and a place: to the right, to the nose and up.</summary>
internal static class SfpPositions
{
    public static bool Fits(PositionText text) => text.Extension is ".sfp"
        || (text.Lines is [var (words, _), ..] && PositionText.PlaceOf(words) is not null
            && Numbers.WithEitherMark(words[0]) is null);

    public static IEnumerable<Site> Read(PositionText text) => text.Lines.SelectMany(line =>
        line.Words.Length > 3 && PositionText.PlaceOf(line.Words) is var (x, y, z)
            ? Site.At(string.Join(' ', line.Words[..^3]), x, y, z, line.Number)
            : throw text.Mistake(line.Number, "a line of an .sfp file holds a label and three numbers, as in 'Fz 0 6.1 6.5'."));
}
