using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>Electrode positions from an EEGLAB .locs file, whose lines hold a number, an angle, a radius and a label.</summary>
public sealed record LocsFile(string Name, IReadOnlyDictionary<string, ScalpPoint> Sites)
{
    private const int MostCharacters = 1 << 20;

    /// <exception cref="InputException">The file is missing or is not of this kind.</exception>
    public static LocsFile Read(string path)
    {
        var sites = new Dictionary<string, ScalpPoint>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, line) in TextFile.ReadAll(path, MostCharacters).ReplaceLineEndings("\n").Split('\n').Index())
        {
            var cells = line.Split((char[]?)null, 4, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (cells is [] or [['%' or '#', ..], ..])
                continue;
            if (cells is not [_, var angle, var radius, var label] || !TryParse(angle, out var degrees) || !TryParse(radius, out var arc))
                throw Mistake(index, "a line of a .locs file holds a number, an angle, a radius and a label, as in '4 0 0.25 Fz'.");
            if (arc is < 0 or > 1)
                throw Mistake(index, $"the radius must be from 0 at the vertex to 1, with 0.5 at the ears, not {radius}.");

            // Older files pad their labels with dots.
            if (!sites.TryAdd(label.TrimEnd('.'), ScalpPoint.FromPolar(degrees, 2 * arc)))
                throw Mistake(index, $"'{label}' has a position already.");
        }

        return sites.Count > 0 ? new LocsFile(Path.GetFileName(path), sites) : throw new InputException($"{path} holds no positions.");

        InputException Mistake(int index, string message) => new(Invariant($"{path}:{index + 1}: {message}"));
    }

    private static bool TryParse(string text, out double value) =>
        Numbers.TryParse(text, decimalComma: text.Contains(','), out value) && double.IsFinite(value);
}
