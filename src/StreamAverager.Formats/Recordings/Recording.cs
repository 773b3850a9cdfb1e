namespace StreamAverager.Formats;

/// <summary>Opens a recording in whichever format its content shows.</summary>
public static class Recording
{
    /// <summary>Whether a table is one that OpenViBE wrote.</summary>
    public static bool IsOpenViBeCsv(TableReader table) => OpenViBeCsv.Fits(table);

    /// <summary>Opens a recording. The report hears of what can be read only in part, and of progress.</summary>
    /// <exception cref="InputException">The file is missing or is not a recording.</exception>
    public static IRecording Open(string path, ReadReport? report = null)
    {
        report ??= new ReadReport();
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var isPart = extension is ".eeg" or ".vmrk" or ".dat" && File.Exists(path);
        if (isPart && Path.ChangeExtension(path, ".vhdr") is var header && File.Exists(header))
            return new BrainVisionRecording(header, report);
        if (extension is ".vhdr")
            return new BrainVisionRecording(path, report);

        var start = InputBytes.StartOf(path, 8).AsSpan();
        if (start.StartsWith(XdfChunks.Magic))
            return new XdfRecording(path, report);
        if (start.SequenceEqual("0       "u8) || (start is [0xFF, .. var maker] && maker.SequenceEqual("BIOSEMI"u8)))
            return extension is not ".gz" ? new EdfRecording(path, report) : throw new InputException($"Unpack {path} first.");
        if (extension is ".xdf" or ".xdfz" or ".edf" or ".bdf")
            throw new InputException($"{path} does not begin as {extension} files do. It is empty, damaged or of another format.");
        if (extension is ".eeg" or ".vmrk" or ".set" or ".fdt" or ".fif" or ".gdf" or ".cnt" or ".ov" or ".mat")
            throw new InputException($"{path} cannot be read. Give an XDF, EDF, BDF or CSV file, or a BrainVision recording's .vhdr.");

        using var table = TableReader.Open(path, report.Warn);
        return OpenViBeCsv.Fits(table) ? new OpenViBeCsv(table, report) : new CsvRecording(table, report);
    }
}
