namespace StreamAverager.Boxes;

/// <summary>Where a growing table of matrices was left by a run that may have been killed.</summary>
internal static class TableTail
{
    private const int BlockBytes = 4096;

    /// <summary>Cuts off a row that was written only in part.</summary>
    public static void CutTornRow(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        Span<byte> block = stackalloc byte[BlockBytes];
        var (whole, newline) = (file.Length, -1);
        while (whole > 0 && newline < 0)
        {
            var length = (int)Math.Min(whole, BlockBytes);
            file.Position = whole -= length;
            file.ReadExactly(block[..length]);
            newline = block[..length].LastIndexOf((byte)'\n');
        }

        file.SetLength(whole + newline + 1);
    }

    /// <summary>The last number of each condition, as far as the table can be read.</summary>
    public static Dictionary<string, long> LastNumbers(string path, string numberColumn)
    {
        var numbers = new Dictionary<string, long>();
        try
        {
            using var table = TableReader.Open(path);
            var (condition, number) = (table.Require("condition"), table.Require(numberColumn));
            while (table.Read())
                numbers[table.Text(condition)] = (long)table.Number(number);
        }
        catch (InputException)
        {
            // An empty or edited table is no reason to lose the results that are to follow it.
        }

        return numbers;
    }
}
