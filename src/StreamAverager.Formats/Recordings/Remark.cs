using System.Text.RegularExpressions;

namespace StreamAverager.Formats;

/// <summary>An annotation that is about the signal and not about a trial: a bad span, or a join of two pieces.</summary>
/// <param name="Text">As the file has it.</param>
/// <param name="Time">When it begins.</param>
/// <param name="Seconds">How long it lasts.</param>
public readonly partial record struct Remark(string Text, double Time, double Seconds)
{
    [GeneratedRegex(@"^bad([_\s]|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Bad { get; }

    [GeneratedRegex("^(BAD|..._|Bad Interval)")]
    private static partial Regex Conventional { get; }

    [GeneratedRegex("^((edge[_ ])?boundary|DC Correction)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Join { get; }

    /// <summary>Whether the samples from its time on do not follow on from those before.</summary>
    public bool IsJoin => Join.IsMatch(Text);

    /// <summary>Whether a marker's text is that of a remark.</summary>
    /// <param name="text">The text.</param>
    /// <param name="isAnnotation">False if it was sent on LSL, where a plain "bad" or "bad answer" is a program's feedback.</param>
    public static bool IsOne(string text, bool isAnnotation = true) =>
        Join.IsMatch(text) || (Bad.IsMatch(text) && (isAnnotation || Conventional.IsMatch(text)));

    internal static List<Remark> Among(IEnumerable<RecordedEvent> events) =>
        [.. events.Where(each => IsOne(each.Code.Trim())).Select(each => new Remark(each.Code.Trim(), each.Time, each.Seconds))];
}
