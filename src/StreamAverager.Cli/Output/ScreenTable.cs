using System.Globalization;
using Spectre.Console;

namespace StreamAverager.Cli;

/// <summary>The first rows of a table, rounded for a person. Columns that do not fit follow below, with the same labels.</summary>
internal sealed class ScreenTable(IReadOnlyList<string> columns)
{
    private const int MostShown = 200, Padding = 3;

    private readonly List<List<(string Text, bool IsNumber)>> _shown = [];
    private List<(string Text, bool IsNumber)> _row = [];
    private long _rows;

    public void Text(string text)
    {
        if (_rows < MostShown)
            _row.Add((Terminal.Printable(text), false));
    }

    public void Number(double value)
    {
        if (_rows < MostShown)
            _row.Add((Round(value), true));
    }

    public void EndRow()
    {
        if (_rows++ >= MostShown)
            return;
        _shown.Add(_row);
        _row = [];
    }

    public void Show(IAnsiConsole screen)
    {
        foreach (var block in Blocks(screen.Profile.Width))
        {
            var table = new Table().Border(TableBorder.Simple);
            foreach (var column in block)
            {
                var heading = new Text(Terminal.Printable(columns[column]));
                table.AddColumn(new TableColumn(heading) { Alignment = IsNumeric(column) ? Justify.Right : Justify.Left });
            }

            _shown.ForEach(row => table.AddRow(block.Select(column => new Text(row[column].Text))));
            screen.Write(table);
        }

        if (_rows > MostShown)
            screen.WriteLine(Invariant($"These are the first {MostShown} of {_rows:N0} rows. Save them all with -o FILE."));
    }

    private static string Round(double value) => Math.Abs(value) switch
    {
        double.NaN => "NA",
        < 1e15 when double.IsInteger(value) => value.ToString("0", CultureInfo.InvariantCulture),
        >= 0.001 and < 1e9 => value.ToString("0.0000", CultureInfo.InvariantCulture),
        _ => value.ToString("G4", Numbers.Format),
    };

    private IEnumerable<List<int>> Blocks(int width)
    {
        var labels = Enumerable.Range(0, columns.Count).TakeWhile(column => !IsNumeric(column)).ToList();
        List<int> block = [.. labels];
        for (var column = labels.Count; column < columns.Count; column++)
        {
            if (block.Count > labels.Count && block.Append(column).Sum(WidthOf) >= width)
            {
                yield return block;
                block = [.. labels];
            }

            block.Add(column);
        }

        yield return block;
    }

    private bool IsNumeric(int column) => _shown.Exists(row => row[column].IsNumber);

    private int WidthOf(int column) => _shown.Select(row => row[column].Text).Append(columns[column]).Max(text => text.Length) + Padding;
}
