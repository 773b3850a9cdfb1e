using System.Globalization;

namespace StreamAverager.Formats;

/// <summary>ERPLAB's text export: a tab-separated file for each bin, in milliseconds and to four decimals.</summary>
public static class ErplabText
{
    private const int MostNameLength = 100;

    /// <summary>For grand.txt: grand_Standard.txt, grand_Target.txt and so on, with names that any file system takes.</summary>
    public static List<string> PathsOf(string path, ErpSet set)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return [.. set.Conditions.Select((bin, index) =>
        {
            var name = string.Concat(
                bin.Name.Take(MostNameLength).Select(letter => char.IsLetterOrDigit(letter) || letter == '-' ? letter : '_'));
            while (!taken.Add(name))
                name += Invariant($"-{index + 1}");
            return $"{Path.ChangeExtension(path, null)}_{name}{Path.GetExtension(path)}";
        })];
    }

    /// <param name="path">The name from which those of the files are made.</param>
    /// <param name="set">The averages. A null bin is written as zeros.</param>
    /// <param name="channelsInRows">Whether a row is a channel, as ERPLAB has it by default, or a time point.</param>
    public static void Write(string path, ErpSet set, bool channelsInRows)
    {
        ErplabWriter.CheckAxis(set.Axis);
        foreach (var (file, bin) in PathsOf(path, set).Zip(set.Conditions))
            Files.Replace(file, stream => WriteBin(stream, set, bin, channelsInRows));
    }

    private static void WriteBin(Stream stream, ErpSet set, ErpCondition bin, bool channelsInRows)
    {
        using var text = new StreamWriter(stream, TextFile.Utf8WithoutMark, leaveOpen: true);
        var (channels, points) = (Enumerable.Range(-1, set.Channels.Count + 1), Enumerable.Range(-1, set.Axis.Count + 1));
        foreach (var row in channelsInRows ? channels : points)
        {
            var cells = channelsInRows ? points.Select(point => Cell(row, point)) : channels.Select(channel => Cell(channel, row));
            text.Write(string.Join('\t', cells));
            text.Write(channelsInRows || row < 0 ? "\t\n" : "\n");
        }

        // Index −1 is the heading.
        string Cell(int channel, int point) => (channel, point) switch
        {
            (-1, -1) => "time",
            (-1, _) => Rounded(ErplabWriter.Milliseconds(set.Axis.Points[point])),
            (_, -1) => CellText.Protect(
                string.Concat(set.Channels[channel].Select(letter => char.IsControl(letter) || letter == '"' ? ' ' : letter)).Trim()),
            _ => Rounded(bin.IsNull ? 0 : bin.Mean[(point * set.Channels.Count) + channel]),
        };
    }

    private static string Rounded(double value) => value.ToString("F4", CultureInfo.InvariantCulture);
}
