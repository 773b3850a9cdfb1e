using StreamAverager.Formats;

namespace StreamAverager.Analysis;

/// <summary>
/// Leaves out the rows of a long table whose keys another table lists. Without a sensor, that lists epochs at every sensor.
/// </summary>
internal static class TableDrop
{
    public static EegTable Apply(EegTable table, string path)
    {
        using var list = TableReader.Open(path);
        string[] keys = [.. TableKeys.Hierarchy.Where(key => list.Find(key) is not null)];
        if (keys is [])
            throw new InputException($"{path} has none of the columns {Spelling.List(TableKeys.Hierarchy)}. Give the table of 'outliers'.");

        var (listed, places) = (new HashSet<string>(), Array.ConvertAll(keys, list.Require));
        while (list.Read())
            listed.Add(string.Join('\0', places.Select(list.Text)));

        var columns = Array.ConvertAll(keys, key => table.Require(key, $", which {path} has"));
        var (groups, isDropped, found) = (new RowGroups(table.Rows, columns), new bool[table.Capacity], 0);
        for (var group = 0; group < groups.Count; group++)
        {
            var first = groups[group][0];
            if (!listed.Contains(string.Join('\0', columns.Select(column => column.Text(first)))))
                continue;
            found++;
            foreach (var row in groups[group])
                isDropped[row] = true;
        }

        var rows = Array.FindAll(table.Rows, row => !isDropped[row]);
        return rows.Length == 0 ? throw new InputException($"{path} lists every row of {table.Name}, so nothing is left.")
            : found == listed.Count ? table.With(rows)
            : table.With(
                rows, Invariant($"{listed.Count - found:N0} of the {listed.Count:N0} entries of {path} match no row of {table.Name}."));
    }
}
