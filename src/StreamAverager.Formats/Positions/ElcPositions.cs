namespace StreamAverager.Formats;

/// <summary>ASA's .elc file. Its places follow the line <c>Positions</c>, each after its label or with all labels after them.</summary>
internal static class ElcPositions
{
    public static bool Fits(PositionText text) => text.Extension is ".elc" || Section(text, "Positions").Count > 0;

    public static IEnumerable<Site> Read(PositionText text)
    {
        var places = Section(text, "Positions");
        if (places.Count == 0)
            throw new InputException($"{text.Path} has no line 'Positions' with places after it, as an .elc file does.");

        // The labels are one to a line, and may then hold blanks, or all on a few lines.
        var lines = Section(text, "Labels");
        var labels = lines.Count == places.Count
            ? lines.ConvertAll(line => string.Join(' ', line.Words))
            : [.. lines.SelectMany(line => line.Words)];
        return places.SelectMany((line, i) =>
        {
            var words = string.Join(' ', line.Words).Replace(":", " ").Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (PositionText.PlaceOf(words) is not var (x, y, z))
                throw text.Mistake(line.Number, "a position in an .elc file is three numbers, as in '0.3 58.5 66.5'.");
            return words.Length > 3 || labels.Count == places.Count
                ? Site.At(words.Length > 3 ? string.Join(' ', words[..^3]) : labels[i], x, y, z, line.Number)
                : throw new InputException(
                    Invariant($"{text.Path} has {places.Count} positions but {labels.Count} labels. Is it complete?"));
        });
    }

    private static List<(string[] Words, int Number)> Section(PositionText text, string name) =>
        [.. text.Lines.SkipWhile(line => !line.Words[0].Equals(name, StringComparison.OrdinalIgnoreCase)).Skip(1).TakeWhile(line =>
            !IsHeading(line.Words[0]))];

    private static bool IsHeading(string word) =>
        Array.Exists(["Labels", "Positions", "Number", "Unit", "Polygons", "HeadShape"], start =>
            word.StartsWith(start, StringComparison.OrdinalIgnoreCase));
}
