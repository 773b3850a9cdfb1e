using StreamAverager.Analysis;
using StreamAverager.Numerics;

namespace StreamAverager.Cli.Perp;

internal enum TableFormat { Csv, Markdown, Latex }

internal sealed class PerpCompareCommand : Command
{
    private readonly Argument<string> _scores = new("SCORES") { Description = "The table that 'perp score' wrote." };
    private readonly Option<string[]> _electrodes = PerpOptions.Repeated("--electrode", "E", "Where to test. By default everywhere.");
    private readonly Option<string[]> _tasks = PerpOptions.Repeated("--task", "T", "The task; with two, the first less the second.");
    private readonly Option<string> _groups = CommonOptions.File("--groups", "Compare groups. The table has Subject and Group.");
    private readonly Option<string[]> _group = PerpOptions.Repeated("--group", "G", "Two groups to compare, or one to stay within.");
    private readonly Option<bool> _paired = new("--paired") { Description = "Compare two tasks by each subject's own difference." };
    private readonly ChoiceOption<Correction> _correction = new("--correction", "Correct for all the tests in the table.");
    private readonly ChoiceOption<TableFormat> _format = new("--format", "An output that ends in .md or .tex implies its own.");
    private readonly Option<string> _output = ResultTable.Output();
    private readonly Terminal _terminal;

    public PerpCompareCommand(Terminal terminal) : base("compare", "Test scores between tasks, between groups, or both.")
    {
        (_terminal, _output.Description) = (terminal, "Save the table.");
        Add(_scores);
        this.AddAll(_electrodes, _tasks, _groups, _group, _paired, _correction, _format, _output);
        SetAction(Compare);
    }

    // The R package's columns in its order, and ours around them.
    private static IEnumerable<(string Name, Func<ContrastRow, object> Cell)> Columns(ContrastTable table, PerpContrast contrast)
    {
        if (contrast.Electrodes.Count != 1)
            yield return ("Electrode", row => row.Electrode);
        yield return ("pERP", row => row.Term);
        (string, Func<ContrastRow, ScoreSummary>)[] sides = [(table.First, row => row.First), (table.Second, row => row.Second)];
        foreach (var (name, side) in sides)
        {
            yield return ($"{name} Mean", row => side(row).Mean);
            yield return ($"{name} APSD", row => side(row).Deviation);
            yield return ($"{name} SE", row => side(row).Error);
            yield return ($"{name} t", row => side(row).T);
            yield return ($"{name} N", row => side(row).Count);
        }

        yield return ("Mean Difference", row => row.Difference);
        yield return ("SE Difference", row => row.Error);
        yield return ("t", row => row.T);
        yield return ("signif", row => row.IsSignificant ? "*" : "");
        yield return ("df", row => row.Freedom);
        yield return ("p.value", row => row.P);
        if (contrast.Correction != Correction.None)
            yield return ("p.adjusted", row => row.AdjustedP);
        if (contrast.Paired)
            yield break;
        yield return ("welch.df", row => row.WelchFreedom);
        yield return ("welch.p", row => row.WelchP);
    }

    private void Compare(ParseResult call)
    {
        var path = call.GetValue(_output);
        OutputFile.Check(path, call.GetValue(_scores), call.GetValue(_groups));
        var contrast = new PerpContrast(call.GetValue(_tasks) ?? [])
        {
            Electrodes = call.GetValue(_electrodes) ?? [],
            Groups = call.GetValue(_groups) is { } groups ? SubjectGroups.Read(groups) : null,
            GroupNames = call.GetValue(_group) ?? [],
            Paired = call.GetValue(_paired),
            Correction = call.GetValue(_correction),
        };
        var table = contrast.Test(PerpScores.Read(call.GetValue(_scores)!));

        var untested = table.Rows.Where(row => Math.Min(row.First.Count, row.Second.Count) < 2).ToList();
        var electrodes = Spelling.List(untested.Select(row => row.Electrode).Distinct());
        var tooFew = $"A test needs two subjects on each side, and there are fewer at {electrodes}.";
        if (untested.Count == table.Rows.Count)
            throw new InputException(tooFew);
        if (untested.Count > 0)
            _terminal.Warn(tooFew);
        if (Spelling.List(table.Disputed.Select(row => $"{row.Term} at {row.Electrode}")) is not "" and var disputed)
            _terminal.Warn($"p.value and Welch's p disagree at 5% for {disputed}. The sides differ in size or spread, so go by welch.p.");

        var columns = Columns(table, contrast).ToList();
        var implied = Path.GetExtension(path)?.ToUpperInvariant() switch
        {
            ".MD" => TableFormat.Markdown,
            ".TEX" => TableFormat.Latex,
            _ =>
            default
        };
        var rows = table.Rows.Select(row => columns.Select(column => column.Cell(row)).ToArray());
        Print(path, call.Has(_format) ? call.GetValue(_format) : implied, [.. columns.Select(column => column.Name)], [.. rows]);
    }

    private void Print(string? path, TableFormat format, string[] columns, List<object[]> rows)
    {
        if (format == TableFormat.Csv)
        {
            ResultTable.Print(_terminal, path, columns, table => rows.ForEach(table.Row));
            return;
        }

        var text = string.Join(
            '\n', format == TableFormat.Markdown ? MarkupTable.Markdown(columns, rows) : MarkupTable.Latex(columns, rows));
        if (path is null or "-")
            _terminal.Out.Write(text + '\n');
        else
            OutputFile.Save(path, output => output.Write(text + '\n'));
    }
}
