using System.Runtime.InteropServices;
using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>One column of a table: either a number per row, or a code per row that stands for a label.</summary>
public sealed class TableColumn
{
    private const int Missing = 0;

    private readonly List<Label> _labels = [new("NA", double.NaN)];
    private readonly Dictionary<string, int> _codeOfLabel = new() { [""] = Missing, ["NA"] = Missing };
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _codeOfCell =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<int> _codes = [];
    private readonly bool _isAxis;
    private List<double>? _numbers;
    private (string Cell, int Code) _last = ("", Missing);

    /// <summary>An empty column. One that is no key holds numbers until a cell has text.</summary>
    internal TableColumn(string name) =>
        (Name, _isAxis, _numbers) = (name, TableKeys.IsAxis(name), TableKeys.IsKey(name) ? null : []);

    internal TableColumn(string name, List<double> numbers) => (Name, _numbers) = (name, numbers);

    internal string Name { get; }

    /// <summary>Each row's index into <see cref="Labels"/>, where 0 is a missing value. A key column always has them.</summary>
    internal ReadOnlySpan<int> Codes => CollectionsMarshal.AsSpan(_codes);

    internal IReadOnlyList<Label> Labels => _labels;

    internal bool HasLabels => _numbers is null;

    internal bool IsMissing(int row) => _numbers is null ? _codes[row] == Missing : double.IsNaN(_numbers[row]);

    /// <summary>A cell as text.</summary>
    public string Text(int row) => _numbers is null ? _labels[_codes[row]].Text : Spell(_numbers[row]);

    /// <summary>NaN for a missing value, and null for text.</summary>
    internal double? Number(int row) => _numbers is null ? _labels[_codes[row]].Number : _numbers[row];

    /// <summary>A column of labels that are all numbers, with other numbers in their place.</summary>
    internal TableColumn Renumbered(Func<double, double> change)
    {
        var column = new TableColumn(Name);
        var codes = _labels.ConvertAll(label => change(label.Number!.Value)).ConvertAll(number => column.CodeOf(Spell(number), number));
        column._codes.AddRange(_codes.Select(code => codes[code]));
        return column;
    }

    internal void Add(ITableRows rows, int column)
    {
        var cell = rows.Span(column);
        if (_numbers is not null && rows.TryNumber(cell, out var number))
        {
            _numbers.Add(number);
            return;
        }

        if (_numbers is not null)
            TurnToLabels(_numbers);

        // Most keys stay the same for many rows.
        if (!cell.SequenceEqual(_last.Cell) && !_codeOfCell.TryGetValue(cell, out _last.Cell!, out _last.Code))
        {
            _last = (cell.ToString(), CodeOf(rows.Text(column), rows.TryNumber(cell, out var value) ? value : null));
            _codeOfCell.Dictionary[_last.Cell] = _last.Code;
        }

        _codes.Add(_last.Code);
    }

    private static string Spell(double number) => double.IsNaN(number) ? "NA" : Numbers.ToText(number + 0);

    private void TurnToLabels(List<double> numbers)
    {
        foreach (var number in numbers)
            _codes.Add(CodeOf(Spell(number), number));
        _numbers = null;
    }

    // 0.10 and 0,1 are one time. Subject 007 keeps its zeros, and a condition may well be called null.
    private int CodeOf(string text, double? number)
    {
        text = _isAxis && number is { } value ? Spell(value) : text;
        if (_codeOfLabel.TryAdd(text, _labels.Count))
            _labels.Add(new Label(text, number));
        return _codeOfLabel[text];
    }

    /// <summary>A value of the column, and the number that it spells if it does.</summary>
    internal sealed record Label(string Text, double? Number);
}
