using System.Globalization;

namespace StreamAverager.Cli;

/// <summary>The table that a command prints: CSV at full precision for a file or a pipe, and rounded columns for a person.</summary>
internal sealed class ResultTable
{
    private readonly TableWriter? _csv;
    private readonly ScreenTable? _screen;

    private ResultTable(TableWriter csv) => _csv = csv;

    private ResultTable(ScreenTable screen) => _screen = screen;

    /// <summary>The option whose value <see cref="Print"/> takes.</summary>
    public static Option<string> Output() => new("--output", "-o") { Description = "Save the table as CSV.", HelpName = "FILE" };

    /// <param name="terminal">Where the table goes if there is no <paramref name="path"/>.</param>
    /// <param name="path">The file to replace, if any.</param>
    /// <param name="columns">The header.</param>
    /// <param name="fill">Adds the rows, cell by cell.</param>
    public static void Print(Terminal terminal, string? path, IReadOnlyList<string> columns, Action<ResultTable> fill)
    {
        if (path is not (null or "-"))
            OutputFile.Save(path, text => Write(text, columns, fill));
        else if (path is null && terminal.IsInteractive)
            Show(terminal, columns, fill);
        else
            Write(terminal.Out, columns, fill);
    }

    public ResultTable Text(string text)
    {
        _csv?.Text(text);
        _screen?.Text(text);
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
        _csv?.Number(value);
        _screen?.Number(value);
        return this;
    }

    /// <summary>Adds a whole row of strings and numbers.</summary>
    public void Row(params object[] cells)
    {
        foreach (var cell in cells)
            _ = cell is string text ? Text(text) : Number(Convert.ToDouble(cell, CultureInfo.InvariantCulture));
        EndRow();
    }

    public void EndRow()
    {
        _csv?.EndRow();
        _screen?.EndRow();
    }

    private static void Write(TextWriter output, IReadOnlyList<string> columns, Action<ResultTable> fill)
    {
        using var csv = new TableWriter(output);
        csv.Header(columns);
        fill(new ResultTable(csv));
    }

    private static void Show(Terminal terminal, IReadOnlyList<string> columns, Action<ResultTable> fill)
    {
        var screen = new ScreenTable(columns);
        fill(new ResultTable(screen));
        screen.Show(terminal.Screen);
    }
}
