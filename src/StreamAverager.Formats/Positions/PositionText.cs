using System.Numerics;
using StreamAverager.Numerics;

namespace StreamAverager.Formats;

/// <summary>An electrode, and the line that places it.</summary>
internal readonly record struct Site(string Label, ScalpPoint Point, int Line)
{
    /// <summary>From a place in any unit of length. The origin, and a place with a part missing, stand for no position.</summary>
    public static IEnumerable<Site> At(string label, double right, double front, double up, int line) =>
        Math.Max(Math.Abs(right), Math.Max(Math.Abs(front), Math.Abs(up))) is > 0 and < double.PositiveInfinity and var size
            ? [new(label, ScalpPoint.FromDirection(new Vector3((float)(right / size), (float)(front / size), (float)(up / size))), line)]
            : [];
}

/// <summary>A file of positions as text, and as the words of each line that is no comment.</summary>
internal sealed class PositionText
{
    private const int MostCharacters = 1 << 20;

    public PositionText(string path)
    {
        (Path, Text) = (path, TextFile.ReadAll(path, MostCharacters).TrimEnd('\0', '\u001A'));
        Lines = [.. Text.ReplaceLineEndings("\n").Split('\n')
            .Select((line, i) => (Words: line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), Number: i + 1))
            .Where(line => line.Words is not ([] or [['%' or '#', ..], ..] or [['/', '/', ..], ..]))];
    }

    public string Path { get; }

    public string Text { get; }

    public string Extension => FileStart.ExtensionOf(Path);

    public List<(string[] Words, int Number)> Lines { get; }

    public static InputException Mistake(string path, int line, string message) => new(Invariant($"{path}:{line}: {message}"));

    /// <summary>The three numbers that a line ends with.</summary>
    public static (double X, double Y, double Z)? PlaceOf(string[] words) =>
        Array.ConvertAll(words, Numbers.WithEitherMark) is [.., { } right, { } front, { } up] ? (right, front, up) : null;

    public InputException Mistake(int line, string message) => Mistake(Path, line, message);
}
