using StreamAverager.Analysis;

namespace StreamAverager.Cli;

/// <summary>The options that say which rows of which long table a command works on.</summary>
internal sealed class TableOptions
{
    private readonly Argument<string> _path = new("TABLE") { Description = "A table with one row per value, as text or SQLite." };
    private readonly Option<string> _table = new("--table") { Description = "The table or view of a SQLite database.", HelpName = "NAME" };

    private readonly Option<string> _amplitude = new("--amplitude")
    {
        Description = "The column of values. By default signal, or else average.",
        HelpName = "COL",
    };

    private readonly Option<string[]> _where = new("--where")
    {
        Description = "Keep the rows with one of these labels, numbers or inclusive ranges. May be repeated.",
        HelpName = "COL=V,A:B",
    };

    private readonly Option<string> _baseline = new("--baseline")
    {
        Description = "First subtract from each epoch its mean from time A to time B.",
        HelpName = "A:B",
    };

    public TableOptions(Command command)
    {
        command.Add(_path);
        command.AddAll(_table, _amplitude, _where, _baseline);
    }

    public string PathIn(ParseResult call) => call.GetRequiredValue(_path);

    /// <summary>The selected rows, and the column to work on. The baseline comes first, so it may lie outside the selected times.</summary>
    public (EegTable Table, string Amplitude) Read(ParseResult call, CancellationToken stop)
    {
        var selections = Array.ConvertAll(call.GetValue(_where) ?? [], text =>
            text.Split('=', 2) is [{ Length: > 0 } column, { Length: > 0 } values]
                ? (Column: column.Trim(), Values: values)
                : throw new InputException($"--where must name a column and its values, as in sensor=Cz,Pz or epoch=1:20, not '{text}'."));
        var baseline = call.GetValue(_baseline) is { } range ? ValueChoice.Parse(range) : null;
        if (baseline is not null && !(baseline.From <= baseline.To))
            throw new InputException($"--baseline must be two rising times, as in -0.2:0, not '{baseline.Text}'.");

        var table = EegTable.Read(PathIn(call), call.GetValue(_table), stop);
        var amplitude = call.GetValue(_amplitude) ?? (!table.Has("signal") && table.Has("average") ? "average" : "signal");
        if (baseline is not null)
            (table, amplitude) = (table.WithBaseline(baseline.From, baseline.To, amplitude), TableBaseline.Corrected);
        return (selections.Aggregate(table, (rows, selection) => rows.Where(selection.Column, selection.Values)), amplitude);
    }
}
