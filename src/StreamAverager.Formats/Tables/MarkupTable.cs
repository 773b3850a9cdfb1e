namespace StreamAverager.Formats;

/// <summary>A table for a manuscript, with rounded numbers and labels that stay text. A cell is a string, int or double.</summary>
public static class MarkupTable
{
    /// <summary>The lines of a pipe table.</summary>
    public static IEnumerable<string> Markdown(IReadOnlyList<string> columns, IReadOnlyList<object[]> rows)
    {
        return [Line(columns), $"| {string.Join(" | ", rows[0].Select(cell => cell is string ? "---" : "---:"))} |", .. rows.Select(Line)];

        static string Line(IEnumerable<object> cells) =>
            $"| {string.Join(" | ", cells.Select(cell => cell is string text ? Escape(text, InMarkdown) : Round(cell)))} |";

        static string InMarkdown(char c) => @"\`*_[]<>|&~$!@".Contains(c) ? $@"\{c}" : $"{c}";
    }

    /// <summary>The lines of a tabular.</summary>
    public static IEnumerable<string> Latex(IReadOnlyList<string> columns, IReadOnlyList<object[]> rows)
    {
        var begin = $@"\begin{{tabular}}{{{string.Concat(rows[0].Select(cell => cell is string ? 'l' : 'r'))}}}";
        return [begin, @"\hline", Line(columns), @"\hline", .. rows.Select(Line), @"\hline", @"\end{tabular}"];

        static string Line(IEnumerable<object> cells) => string.Join(" & ", cells.Select(Cell)) + @" \\";

        static string Cell(object cell) => cell is string text ? Escape(text, InLatex) : Round(cell).Replace("-", "$-$");

        // At the start of a row, a bare [ or * would be read as part of the line break before it.
        static string InLatex(char c) => c switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
            '[' or '*' => $"{{{c}}}",
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            _ => $"{c}",
        };
    }

    private static string Escape(string text, Func<char, string> escape) =>
        string.Concat(text.Select(c => char.IsControl(c) ? " " : escape(c)));

    private static string Round(object number) => number switch
    {
        double.NaN => "NA",
        double value => value.ToString(Math.Abs(value) is > 0 and < 0.001 ? "0.0e0" : "0.000", Numbers.Format),
        _ => Invariant($"{number}"),
    };
}
