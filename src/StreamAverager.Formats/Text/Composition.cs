using System.Globalization;

namespace StreamAverager.Formats;

/// <summary>
/// Joins letters and their accents into single characters, as Unicode's form C does. The program runs without ICU, where
/// <see cref="string.Normalize()"/> changes nothing.
/// </summary>
internal static class Composition
{
    private const char FirstMark = '\u0300', FirstSyllable = '\uAC00', FirstLead = '\u1100', FirstVowel = '\u1161', NoTail = '\u11A7';
    private const int Leads = 19, Vowels = 21, Tails = 28;

    public static string Of(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange(FirstMark, char.MaxValue))
            return text;

        var parts = text.SelectMany(Table.Split).ToArray();
        SortMarks(parts);
        var (length, letter) = (0, -1);
        foreach (var next in parts)
        {
            var isInReach = letter >= 0 && (letter == length - 1 || Table.ClassOf(parts[length - 1]) < Table.ClassOf(next));
            if (isInReach && Join(parts[letter], next) is { } joined)
            {
                parts[letter] = joined;
                continue;
            }

            letter = Table.ClassOf(next) == 0 ? length : letter;
            parts[length++] = next;
        }

        return new string(parts, 0, length);
    }

    // A mark below and a mark above may be typed in either order.
    private static void SortMarks(char[] parts)
    {
        for (int start = 0, end = 0; end <= parts.Length; end++)
        {
            if (end < parts.Length && Table.ClassOf(parts[end]) > 0)
                continue;
            if (end - start > 1)
                parts[start..end].OrderBy(Table.ClassOf).ToArray().CopyTo(parts, start);
            start = end + 1;
        }
    }

    // Korean syllables follow a rule, and are not in the table.
    private static char? Join(char first, char second) =>
        (first - FirstLead, second - FirstVowel, first - FirstSyllable, second - NoTail) switch
        {
            ( >= 0 and < Leads and var lead, >= 0 and < Vowels and var vowel, _, _) =>
                (char)(FirstSyllable + (((lead * Vowels) + vowel) * Tails)),
            (_, _, >= 0 and < Leads * Vowels * Tails and var syllable, > 0 and < Tails and var tail) when syllable % Tails == 0 =>
                (char)(first + tail),
            _ => Table.Join(first, second),
        };

    /// <summary>Read only once a text needs it.</summary>
    private static class Table
    {
        private static readonly Dictionary<char, int> Classes = [];
        private static readonly Dictionary<char, (char Letter, char Mark)> Parts = [];
        private static readonly Dictionary<(char Letter, char Mark), char> Joined = [];

        static Table()
        {
            using var lines = new StreamReader(typeof(Composition).Assembly.GetManifestResourceStream("Compositions.txt")!);
            while (lines.ReadLine() is { } line)
            {
                var numbers = Array.ConvertAll(line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries),
                    number => (char)int.Parse(number, NumberStyles.HexNumber, CultureInfo.InvariantCulture));
                for (var i = 2; i < numbers.Length; i += 2)
                {
                    Classes[numbers[0]] = numbers[1];
                    Joined[Parts[numbers[i + 1]] = (numbers[i], numbers[0])] = numbers[i + 1];
                }
            }
        }

        public static int ClassOf(char character) => Classes.GetValueOrDefault(character);

        public static IEnumerable<char> Split(char character) =>
            Parts.TryGetValue(character, out var parts) ? Split(parts.Letter).Append(parts.Mark) : [character];

        public static char? Join(char letter, char mark) => Joined.TryGetValue((letter, mark), out var joined) ? joined : null;
    }
}
