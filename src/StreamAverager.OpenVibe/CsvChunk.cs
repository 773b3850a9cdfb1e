namespace StreamAverager.OpenVibe;

/// <summary>The size of the chunks in which OpenViBE reads one of its CSV files, which only the file can tell.</summary>
/// <param name="Samples">The samples that <c>run --input</c> makes of a chunk.</param>
/// <param name="Seconds">Their duration, if the file holds a signal.</param>
internal sealed record CsvChunk(int Samples, double? Seconds)
{
    private const int MostRows = 100_000;

    /// <summary>Null if the file is not one of OpenViBE's, or cannot be read.</summary>
    public static CsvChunk? Of(string path)
    {
        try
        {
            using var recording = Recording.Open(path);
            using var table = TableReader.Open(path);
            if (!Recording.IsOpenViBeCsv(table) || recording.Streams is not [{ Format: not SampleFormat.String } stream, ..])
                return null;

            // A matrix is one row, of which each channel has an equal share. A signal's chunk is as long as its epoch 0.
            if (stream.Rate == 0)
                return new(((table.Find("Event Id") ?? table.Columns.Count) - 2) / stream.ChannelCount, null);
            var rows = 0;
            while (rows < MostRows && table.Read() && table.Number(1) == 0)
                rows++;
            return rows is > 0 and < MostRows ? new(rows, rows / stream.Rate) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
