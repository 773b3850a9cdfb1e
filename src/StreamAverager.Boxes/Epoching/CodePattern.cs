using System.Globalization;
using System.IO.Enumeration;
using System.Text.RegularExpressions;

namespace StreamAverager.Boxes;

/// <summary>
/// A set of marker codes as a graph writes it: codes, ranges such as 11-19, and wildcards such as target/*. One of OpenViBE's
/// stimulation names stands for its number in all three.
/// </summary>
public sealed partial class CodePattern(IReadOnlyList<string> parts)
{
    private readonly Dictionary<string, bool> _known = [];

    /// <summary>Whether each part is one code, whatever it looks like.</summary>
    internal bool IsLiteral { get; init; }

    [GeneratedRegex(@"^(-?[0-9]{1,15}|(?i:OVTK_)\w+)\s*(?:-|\u2013|\.\.)\s*(-?[0-9]{1,15}|(?i:OVTK_)\w+)$")]
    private static partial Regex NumberRange { get; }

    // BrainVision writes a letter and pads the number to three places. MNE-Python and LSL connectors put the marker's type in front.
    [GeneratedRegex(@"^(?:(?:Stimulus|Response)[/,])?([SR])( *)([0-9]{1,5})$")]
    internal static partial Regex BrainVision { get; }

    // A BrainVision response whose description is a bare number that no stimulus has.
    [GeneratedRegex(@"^Response/([0-9]{1,5})$")]
    private static partial Regex BareResponse { get; }

    // Without brackets, YAML reads 1, 2 as one piece of text.
    [GeneratedRegex(@"^[0-9]+(-[0-9]+)?([,; ]+[0-9]+(-[0-9]+)?)+$")]
    private static partial Regex BareList { get; }

    internal static IEnumerable<Problem> Problems(IReadOnlyList<string> parts, string setting)
    {
        if (parts.Count == 0)
            yield return new(setting, $"'{setting}' lists no marker code. Give at least one.");
        foreach (var part in parts.Where(part => RangeOf(part) is var (first, last) && last < first))
            yield return new(setting, $"the range {part} in '{setting}' runs backwards. Put the lower code first.");
        if (parts is [var only] && BareList.IsMatch(only))
            yield return new(setting, $"'{only}' in '{setting}' would be one code. Write a list like [1, 2], or {only}* if it is one.");
        foreach (var part in parts.Select(part => part.Trim()).Where(IsUnknownStimulation))
        {
            var hint = Spelling.Nearest(part, Stimulations.Names) is { } nearest ? $"Did you mean '{nearest}'? Otherwise write" : "Write";
            yield return new(setting, $"the stimulation '{part}' is not known. {hint} its number, or {part}* if it is sent as text.");
        }
    }

    /// <summary>Whether a part that is written down would stand for more, or other, than this very code.</summary>
    internal static bool IsSpecial(string code) =>
        RangeOf(code) is not null || IsWildcard(code) || Stimulations.IsName(code) || BareList.IsMatch(code);

    /// <summary>A code as a condition is called after it.</summary>
    internal static string NameOf(string code) =>
        code is "" ? "(empty)" : BareResponse.Match(code) is { Success: true } bare ? bare.Groups[1].Value : code;

    /// <summary>Whether a part names a code, as a bare * does not.</summary>
    internal bool Names(string code) => Matches(code)
        && parts.Any(part => part.Trim() is not ['*' or '?', ..] && new CodePattern([part]) { IsLiteral = IsLiteral }.Matches(code));

    /// <summary>Whether a code is in the set.</summary>
    public bool Matches(string code)
    {
        if (!_known.TryGetValue(code, out var matches))
        {
            matches = Decide(code);
            if (_known.Count < Limits.CodesListed)
                _known[code] = matches;
        }

        return matches;
    }

    private static (double First, double Last)? RangeOf(string part) =>
        NumberRange.Match(part.Trim()) is { Success: true, Groups: [_, var from, var to] }
        && (NumberOf(from.Value), NumberOf(to.Value)) is ({ } first, { } last) ? (first, last) : null;

    private static double? NumberOf(string code) => MarkerCodes.NumberOf(code) ?? Stimulations.CodeOf(code);

    private static bool IsWildcard(string part) => part.AsSpan().ContainsAny('*', '?');

    private static bool IsUnknownStimulation(string part) =>
        Stimulations.IsName(part) && NumberOf(part) is null && RangeOf(part) is null && !IsWildcard(part);

    // Only a wildcard that begins like a stimulation's name is held against names, or *1 would match 17, which is Number_11.
    private static bool Fits(string wildcard, string code, double? number) => Stimulations.IsName(wildcard)
        ? FileSystemName.MatchesSimpleExpression(wildcard, Stimulations.NameOf(number ?? double.NaN) ?? code, ignoreCase: true)
        : FileSystemName.MatchesSimpleExpression(wildcard, code, ignoreCase: false);

    private static double Parse(Group digits) => double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>A code's name without BrainVision's padding, and its number if it has one. "S  1" is 1, but "S1" may be anything.</summary>
    private static (string Name, double? Number) Read(string code)
    {
        if (BrainVision.Match(code) is not { Success: true, Groups: [_, var letter, var padding, var digits] })
            return (code, NumberOf(code));
        var isStimulus = letter.Value == "S" && padding.Length + digits.Length >= 3;
        return (letter.Value + digits.Value, isStimulus ? Parse(digits) : null);
    }

    private bool Decide(string code)
    {
        if (IsLiteral)
            return parts.Contains(code);
        if (BareResponse.Match(code) is { Success: true, Groups: [_, var digits] })
            return Decide($"R{digits}")
                || parts.Any(part => !BrainVision.IsMatch(part.Trim()) && (part == code || new CodePattern([part]).Decide(digits.Value)));

        var (name, number) = Read(code);
        return parts.Select(part => Spelling.Composed(part.Trim())).Any(part =>
            Read(part).Name == name
            || (number is not null && Read(part).Number == number)
            || (RangeOf(part) is var (first, last) && number >= first && number <= last)
            || (IsWildcard(part) && Fits(part, code, number)));
    }
}
