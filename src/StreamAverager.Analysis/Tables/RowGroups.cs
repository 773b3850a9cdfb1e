using System.Runtime.InteropServices;

namespace StreamAverager.Analysis;

/// <summary>Rows sorted into the groups that agree in some key columns. Groups, and the rows in each, keep their first order.</summary>
internal sealed class RowGroups
{
    public RowGroups(int[] rows, IEnumerable<TableColumn> keys)
    {
        (var groupOf, Count) = Number(rows, keys);
        (Starts, Rows) = (new int[Count + 1], new int[rows.Length]);
        foreach (var group in groupOf)
            Starts[group + 1]++;
        for (var group = 0; group < Count; group++)
            Starts[group + 1] += Starts[group];
        var next = (int[])Starts.Clone();
        for (var i = 0; i < rows.Length; i++)
            Rows[next[groupOf[i]]++] = rows[i];
    }

    public int Count { get; }

    /// <summary>The rows, one group after another.</summary>
    public int[] Rows { get; }

    /// <summary>Where each group starts in <see cref="Rows"/>, and last where they end.</summary>
    public int[] Starts { get; }

    public ReadOnlySpan<int> this[int group] => Rows.AsSpan(Starts[group]..Starts[group + 1]);

    /// <summary>How many groups there would be.</summary>
    public static int CountOf(int[] rows, IEnumerable<TableColumn> keys) => Number(rows, keys).Count;

    private static (int[] GroupOf, int Count) Number(int[] rows, IEnumerable<TableColumn> keys)
    {
        var (groupOf, count) = (new int[rows.Length], Math.Min(rows.Length, 1));
        foreach (var key in keys)
            count = Split(groupOf, count, rows, key);
        return (groupOf, count);
    }

    // Numbers each pair of a group and a label from 1 as it turns up. Experiments are mostly full grids, which an array serves.
    private static int Split(int[] groupOf, int groups, int[] rows, TableColumn key)
    {
        var codes = key.Codes;
        long labels = key.Labels.Count;
        var grid = groups * labels <= 4L * rows.Length ? new int[groups * labels] : null;
        var (sparse, count) = (new Dictionary<long, int>(), 0);
        for (var i = 0; i < rows.Length; i++)
        {
            var pair = (groupOf[i] * labels) + codes[rows[i]];
            ref var number = ref grid is null ? ref CollectionsMarshal.GetValueRefOrAddDefault(sparse, pair, out _) : ref grid[pair];
            number = number == 0 ? ++count : number;
            groupOf[i] = number - 1;
        }

        return count;
    }
}
