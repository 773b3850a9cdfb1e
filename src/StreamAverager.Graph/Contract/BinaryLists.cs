namespace StreamAverager.Graph;

/// <summary>Lists in a box's saved state.</summary>
public static class BinaryLists
{
    /// <summary>Writes the count, and then each item.</summary>
    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    /// <summary>Grows as it reads, so a wrong count runs into the end of the data and not out of memory.</summary>
    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new List<T>();
        for (var left = reader.ReadInt32(); left > 0; left--)
            items.Add(read());
        return items;
    }
}
