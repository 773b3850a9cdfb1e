using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace StreamAverager.Boxes;

/// <summary>The markers of one condition: one code, or texts that differ only in a running count, a time or the like.</summary>
/// <param name="Name">What to call the condition.</param>
/// <param name="Pattern">The code, or a wildcard.</param>
/// <param name="IsWildcard">Which of the two.</param>
/// <param name="Count">How many were heard.</param>
internal sealed partial record TrialKind(string Name, string Pattern, bool IsWildcard, int Count)
{
    private const int LongestName = 40;

    // Ids, dates and times of day are taken whole, since their first parts do not change while we listen.
    [GeneratedRegex(
        @"\b[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\b|\b(?=[a-f]*[0-9])[0-9a-f]{8,64}\b(?!\.[0-9])"
        + @"|([0-9]{4}-[0-9]{2}-[0-9]{2}[T ])?[0-9]{1,2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?"
        + @"|((?<!\w)-)?[0-9]+(\.[0-9]+)?(e[-+][0-9]+)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Number { get; }

    [GeneratedRegex(
        """(code|cond|condition|value|marker|trigger)["']?\s*[>=:]\s*["']?$""", RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex BeforeCode { get; }

    [GeneratedRegex(@"[\p{L}\p{N}]+(?: +[0-9]+)?")]
    private static partial Regex Word { get; }

    /// <summary>The kinds among texts in the order in which they came, commonest first. No text is of two.</summary>
    public static List<TrialKind> Among(IReadOnlyList<string> texts)
    {
        var patterns = new Dictionary<string, string>();
        var forms = texts.Where(text => MarkerCodes.NumberOf(text) is null && !CodePattern.BrainVision.IsMatch(text))
            .Select(text => (Text: text, Numbers: Number.Matches(text)))
            .GroupBy(text => text.Numbers.Count);
        foreach (var form in forms.Select(form => form.ToList()))
        {
            if (Changing(form) is { Count: > 0 } changing)
                form.ForEach(text => patterns[text.Text] = Wildcard(text.Text, changing.Select(field => text.Numbers[field])));
        }

        var kinds = Counted(texts, patterns);
        return Named(Overlap(kinds, texts, patterns) ? Counted(texts, []) : kinds);
    }

    private static List<TrialKind> Counted(IEnumerable<string> texts, Dictionary<string, string> patterns) =>
    [
        .. texts.CountBy(text => (Pattern: patterns.GetValueOrDefault(text, text), IsWildcard: patterns.ContainsKey(text)))
            .OrderByDescending(kind => kind.Value)
            .Select(kind => new TrialKind(kind.Key.Pattern, kind.Key.Pattern, kind.Key.IsWildcard, kind.Value)),
    ];

    private static bool Overlap(List<TrialKind> kinds, IEnumerable<string> texts, Dictionary<string, string> patterns)
    {
        var samples = texts.DistinctBy(text => patterns.GetValueOrDefault(text, text)).Take(100).ToList();
        return kinds.Where(kind => kind.IsWildcard).Take(100).Any(kind => samples.Count(new CodePattern([kind.Pattern]).Matches) > 1);
    }

    /// <summary>Which of the numbers in texts of one form say nothing about the kind of trial.</summary>
    private static List<int> Changing(List<(string Text, MatchCollection Numbers)> texts)
    {
        var fields = Enumerable.Range(0, texts[0].Numbers.Count).ToList();
        var named = fields.FindAll(field => texts.TrueForAll(text => BeforeCode.IsMatch(text.Text.AsSpan(0, text.Numbers[field].Index))));
        if (named.Count > 0 && !named.TrueForAll(IsRunning))
            return fields.FindAll(field => !named.Contains(field) || IsRunning(field));

        // A code that each stimulus has to itself does not repeat either, so something else must be left to tell the kinds apart.
        var fresh = fields.FindAll(field => (texts.Count >= 3 && Distinct(field) > 0.75 * texts.Count) || IsRunning(field));
        var left = texts.Select(text => Wildcard(text.Text, fresh.Select(field => text.Numbers[field]))).Distinct().Count();
        if (left > 1 && left <= (texts.Count + 1) / 2)
            return fresh;

        // Among a few texts anything may rise by chance, so there one number at least is kept.
        var rising = fields.FindAll(Rises);
        return texts.Count >= 6 ? rising : [.. rising.Take(texts.Count > 1 ? Math.Min(fields.Count - 1, 1) : 0)];

        int Distinct(int field) => texts.Select(text => text.Numbers[field].Value).Distinct().Count();

        bool IsRunning(int field) => texts.Count >= 6 && Rises(field);

        // A trial may send several markers under its one number.
        bool Rises(int field)
        {
            var values = texts.ConvertAll(text =>
                double.TryParse(text.Numbers[field].ValueSpan, CultureInfo.InvariantCulture, out var value) ? value : double.NaN);
            return values.Zip(values.Skip(1)).All(pair => pair.Second >= pair.First)
                && Distinct(field) >= Math.Max(Math.Min(texts.Count, 3), texts.Count / 4);
        }
    }

    private static string Wildcard(string text, IEnumerable<Match> changing)
    {
        var (pattern, at) = (new StringBuilder(), 0);
        foreach (var number in changing)
        {
            pattern.Append(Escape(text[at..number.Index])).Append('*');
            at = number.Index + number.Length;
        }

        return pattern.Append(Escape(text[at..])).ToString();

        static string Escape(string part) =>
            string.Concat(part.Select(letter => letter is '*' or '?' or '\\' ? $"\\{letter}" : $"{letter}"));
    }

    // A long text or a wildcard is called by the words in which it differs from the others.
    private static List<TrialKind> Named(List<TrialKind> kinds)
    {
        var wordy = kinds.FindAll(kind => kind.IsWildcard || kind.Pattern.Length > LongestName);
        var shared = wordy.Count < 2 ? [] : wordy.Select(WordsOf).Aggregate((common, words) => [.. common.Intersect(words)]);
        var taken = kinds.Except(wordy).Select(kind => kind.Pattern).ToHashSet();
        return kinds.ConvertAll(kind =>
        {
            var isWordy = kind.IsWildcard || kind.Pattern.Length > LongestName;
            var name = Yaml.OneLine(isWordy ? string.Join(' ', WordsOf(kind).Except(shared)) : CodePattern.NameOf(kind.Pattern));
            if (name == kind.Pattern && !isWordy)
                return kind;
            var stem = name is "" ? "trials" : name[..Math.Min(name.Length, LongestName)].TrimEnd();
            var numbered = Enumerable.Range(2, kinds.Count).Select(i => Invariant($"{stem}-{i}"));
            return kind with { Name = numbered.Prepend(stem).First(taken.Add) };
        });

        static List<string> WordsOf(TrialKind kind) => [.. Word.Matches(kind.Pattern).Select(word => word.Value)];
    }
}
