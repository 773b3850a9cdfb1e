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
        Description = "Keep the rows with one of these labels, numbers or inclusive ranges, or with != drop them. May be repeated.",
        HelpName = "COL=V,A:B",
    };

    private readonly Option<string> _baseline = new("--baseline")
    {
        Description = "First subtract from each epoch its mean from time A to time B.",
        HelpName = "A:B",
    };

    private readonly Option<string> _drop = CommonOptions.File("--drop", "Leave out the epochs in a table from 'outliers'.");

    private readonly Option<double?> _rate = CommonOptions.Number(
        "--rate", "HZ", "With --zero, turn times that count samples into milliseconds.", null, "a number above 0",
        rate => rate is > 0 and < double.PositiveInfinity);

    private readonly Option<double?> _zero =
        CommonOptions.Number("--zero", "N", "The number of the sample at time zero.", null, "a number", double.IsFinite);

    public TableOptions(Command command)
    {
        command.Add(_path);
        command.AddAll(_table, _amplitude, _where, _drop, _baseline, _rate, _zero);
    }

    public string?[] FilesIn(ParseResult call) => [call.GetValue(_path), call.GetValue(_drop)];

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
        if (call.Has(_rate) != call.Has(_zero))
            throw new InputException("--rate and --zero go together: the samples per second, and the number of the sample at time zero.");

        var table = EegTable.Read(call.GetRequiredValue(_path), call.GetValue(_table), stop);
        if (call.GetValue(_rate) is { } rate)
            table = table.InMilliseconds(rate, call.Number(_zero));
        if (call.GetValue(_drop) is { } flagged)
            table = table.Drop(flagged);

        var amplitude = call.GetValue(_amplitude) ?? (!table.Has("signal") && table.Has("average") ? "average" : "signal");
        if (baseline is not null)
            (table, amplitude) = (table.WithBaseline(baseline.From, baseline.To, amplitude), TableBaseline.Corrected);
        foreach (var (column, values) in selections)
            table = column is [.. var other, '!'] ? table.WhereNot(other.Trim(), values) : table.Where(column, values);
        return (table, amplitude);
    }
}
