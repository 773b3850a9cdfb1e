namespace StreamAverager.Formats;

/// <summary>Opens a recording in whichever format it has.</summary>
internal static class Recording
{
    /// <exception cref="InputException">The file is missing or is not a recording.</exception>
    public static IRecording Open(string path, ReadReport? report = null)
    {
        report ??= new ReadReport();
        using var table = TableReader.Open(path, report.Warn);
        return OpenViBeCsv.Fits(table) ? new OpenViBeCsv(table, report) : new CsvRecording(table, report);
    }
}
