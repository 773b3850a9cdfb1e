using System.Globalization;
using Spectre.Console;

namespace StreamAverager.Cli;

/// <summary>The table that a command prints: CSV at full precision for a file or a pipe, and rounded columns for a person.</summary>
internal sealed class ResultTable
{
    private const int MostShown = 200;

    private readonly TableWriter? _csv;
    private readonly List<List<(string Text, bool IsNumber)>> _shown = [[]];
    private long _rows;

    private ResultTable(TableWriter? csv) => _csv = csv;

    /// <summary>The option whose value <see cref="Print"/> takes.</summary>
    public static Option<string> Output() => new("--output", "-o") { Description = "Save the table as CSV.", HelpName = "FILE" };

    /// <param name="terminal">Where the table goes if there is no <paramref name="path"/>.</param>
    /// <param name="path">The file to replace, if any.</param>
    /// <param name="columns">The header.</param>
    /// <param name="fill">Adds the rows, cell by cell.</param>
    public static void Print(Terminal terminal, string? path, IReadOnlyList<string> columns, Action<ResultTable> fill)
    {
        if (path is not (null or "-"))
            ResultFile.Save(path, text => Write(text, columns, fill));
        else if (path is null && terminal.IsInteractive)
            Show(terminal.Screen, columns, fill);
        else
            Write(terminal.Out, columns, fill);
    }

    public ResultTable Text(string text)
    {
        if (_csv is not null)
            _csv.Text(text);
        else if (_rows < MostShown)
            _shown[^1].Add((text, false));
        return this;
    }

    public ResultTable Texts(IReadOnlyList<string> texts)
    {
        for (var i = 0; i < texts.Count; i++)
            Text(texts[i]);
        return this;
    }

    public ResultTable Number(double value)
    {
        if (_csv is not null)
            _csv.Number(value);
        else if (_rows < MostShown)
            _shown[^1].Add((Round(value), true));
        return this;
    }

    public void EndRow()
    {
        if (_csv is not null)
            _csv.EndRow();
        else if (++_rows < MostShown)
            _shown.Add([]);
    }

    private static string Round(double value) => Math.Abs(value) switch
    {
        double.NaN => "NA",
        < 1e15 when double.IsInteger(value) => value.ToString("0", CultureInfo.InvariantCulture),
        >= 0.01 and < 1e9 => value.ToString("0.0000", CultureInfo.InvariantCulture),
        _ => value.ToString("G4", Numbers.Format),
    };

    private static void Write(TextWriter output, IReadOnlyList<string> columns, Action<ResultTable> fill)
    {
        using var csv = new TableWriter(output);
        csv.Header(columns);
        fill(new ResultTable(csv));
    }

    private static void Show(IAnsiConsole screen, IReadOnlyList<string> columns, Action<ResultTable> fill)
    {
        var result = new ResultTable(csv: null);
        fill(result);
        var rows = result._shown.FindAll(row => row.Count > 0);
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (index, name) in columns.Index())
        {
            var isNumeric = rows.Exists(row => row[index].IsNumber);
            table.AddColumn(new TableColumn(Plain(name)) { Alignment = isNumeric ? Justify.Right : Justify.Left, NoWrap = isNumeric });
        }

        rows.ForEach(row => table.AddRow(row.Select(cell => Plain(cell.Text))));
        screen.Write(table);
        if (result._rows > MostShown)
            screen.WriteLine(Invariant($"These are the first {MostShown} of {result._rows:N0} rows. Save them all with -o FILE."));

        static Text Plain(string text) => new(Terminal.Printable(text));
    }
}
