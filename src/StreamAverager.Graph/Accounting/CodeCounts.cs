namespace StreamAverager.Graph;

/// <summary>How often each marker code has come, up to a limit of distinct codes.</summary>
public sealed class CodeCounts : Dictionary<string, long>
{
    private const int LongestShown = 60;

    /// <summary>Counts one marker.</summary>
    public void Note(string code)
    {
        if (TryGetValue(code, out var count) || Count < Limits.CodesListed)
            this[code] = count + 1;
    }

    /// <summary>The codes for a message, commonest first.</summary>
    public static string List(IReadOnlyDictionary<string, long> codes) => Formats.Spelling.List(codes
        .OrderByDescending(code => code.Value)
        .Select(code => Invariant($"'{(code.Key.Length > LongestShown ? code.Key[..LongestShown] + "..." : code.Key)}' ({code.Value})")));
}
