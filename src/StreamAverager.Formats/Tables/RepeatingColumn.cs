using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StreamAverager.Formats;

/// <summary>
/// Numbers the few values of a column in the order in which they first come. In a long table a cell mostly repeats the one above, or is
/// the next of a round, and is then neither parsed nor looked up.
/// </summary>
/// <param name="table">The table, whose current row is read.</param>
/// <param name="column">The column; null if the table lacks it, and every row then has the default value.</param>
/// <param name="parse">Reads a column of the current row.</param>
internal sealed class RepeatingColumn<T>(TableReader table, int? column, Func<int, T> parse)
    where T : notnull
{
    private readonly Dictionary<T, int> _numbers = [];
    private readonly List<string> _spellings = [];
    private int _last;

    public List<T> Values { get; } = column is null ? [default!] : [];

    /// <summary>The place of the current row's value in <see cref="Values"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Read() => column is { } index ? Read(index) : 0;

    private int Read(int index)
    {
        var cell = table.Written(index);
        var spellings = CollectionsMarshal.AsSpan(_spellings);
        var next = _last + 1 < spellings.Length ? _last + 1 : 0;
        return _last = spellings is [] ? NumberOf(parse(index), cell)
            : cell.SequenceEqual(spellings[_last]) ? _last
            : cell.SequenceEqual(spellings[next]) ? next
            : NumberOf(parse(index), cell);
    }

    private int NumberOf(T value, ReadOnlySpan<char> spelling)
    {
        if (_numbers.TryAdd(value, Values.Count))
        {
            Values.Add(value);
            _spellings.Add(spelling.ToString());
        }

        return _numbers[value];
    }
}
