namespace StreamAverager.Formats;

/// <summary>Keeps a label from running as a formula when a spreadsheet opens our CSV, in a way that reading undoes.</summary>
internal static class CellText
{
    public static string Protect(string label) => NeedsQuote(label) ? "'" + label : label;

    public static string Restore(string cell) => cell.StartsWith('\'') && NeedsQuote(cell) ? cell[1..] : cell;

    // A label that already has quotes in front gets one more, or it could not be told from a protected one.
    private static bool NeedsQuote(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] bare && !Numbers.TryParse(bare, false, out _);
}
