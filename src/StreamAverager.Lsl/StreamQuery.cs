namespace StreamAverager.Lsl;

/// <summary>Which streams to look for. Each part that is given must match exactly.</summary>
/// <param name="Name">The stream's name.</param>
/// <param name="Type">Its content type.</param>
/// <param name="SourceId">Its source id.</param>
/// <param name="Hostname">The machine that it says it is on.</param>
public sealed record StreamQuery(string? Name = null, string? Type = null, string? SourceId = null, string? Hostname = null)
{
    /// <summary>Matches every stream.</summary>
    public static StreamQuery Any { get; } = new();

    private IEnumerable<(string Field, string Value)> Terms =>
        from term in new[] { ("name", Name), ("type", Type), ("source_id", SourceId), ("hostname", Hostname) }
        where term.Item2 is not null
        select (term.Item1, term.Item2!);

    /// <summary>Whether a stream is one of those asked for.</summary>
    public bool Matches(StreamInfo stream) =>
        (Name ?? stream.Name) == stream.Name && (Type ?? stream.Type) == stream.Type
        && (SourceId ?? stream.SourceId) == stream.SourceId && (Hostname ?? stream.Hostname) == stream.Hostname;

    /// <summary>The query in words.</summary>
    public override string ToString() =>
        Terms.Any() ? string.Join(" and ", Terms.Select(term => $"{term.Field} '{term.Value}'")) : "any name";

    /// <summary>The XPath predicate that outlets evaluate, within a session if one is given.</summary>
    internal string ToPredicate(string? sessionId) =>
        string.Join(" and ", (sessionId is null ? Terms : Terms.Prepend(("session_id", sessionId)))
            .Where(term => !term.Item2.AsSpan().ContainsAny('\r', '\n')) // It would end the line; Matches still checks it.
            .Where(term => term.Item1 == "session_id" || System.Text.Ascii.IsValid(term.Item2)) // Outlets compare bytes, in any encoding.
            .Select(term => $"{term.Item1}={Literal(term.Item2)}"));

    // XPath 1.0 has no escapes, so text with both kinds of quote has to be put together from pieces.
    private static string Literal(string text) =>
        !text.Contains('\'') ? $"'{text}'"
        : !text.Contains('"') ? $"\"{text}\""
        : $"concat('{text.Replace("'", "',\"'\",'", StringComparison.Ordinal)}')";
}
