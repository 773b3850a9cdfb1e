namespace StreamAverager.Formats;

/// <summary>Opens a recording in whichever format its content shows.</summary>
public static class Recording
{
    // The first that fits reads the file. What fits none is tried as a table.
    private static readonly Format[] Formats =
    [
        new([".xdf", ".xdfz"], file => file.Bytes.StartsWith(XdfChunks.Magic), (path, report) => new XdfRecording(path, report)),
        new([".edf", ".bdf"], EdfRecording.Fits, (path, report) => new EdfRecording(Unpacked(path), report)),
        new([".fif"], file => file.IsFif, FifRecording.Open),
        new([".gdf"], GdfRecording.Fits, GdfRecording.Open),
        new([".set"], EeglabRecording.Fits, EeglabRecording.Open),
        new([".vhdr", ".ahdr"], BrainVisionRecording.Fits, BrainVisionRecording.Open),
    ];

    /// <summary>Whether a table is one that OpenViBE wrote.</summary>
    public static bool IsOpenViBeCsv(TableReader table) => OpenViBeCsv.Fits(table);

    /// <summary>The numbered files beside a node's recording that may be its further parts: raw-1.xdf, unless that is older.</summary>
    public static IEnumerable<string> PartsBeside(string path) => XdfSurvey.BeginningOf(path) is { } began
        ? Files.NumberedBeside(path).Select(part => part.Path).Where(part => XdfSurvey.BeginningOf(part) >= began)
        : [];

    /// <summary>Opens a recording. The report hears of what can be read only in part, and of progress.</summary>
    /// <exception cref="InputException">The file is missing or is not a recording.</exception>
    public static IRecording Open(string path, ReadReport? report = null)
    {
        report ??= new ReadReport();
        FileKinds.Expect(path, FileKind.Recording, FileKind.Epochs);
        var recording = BidsRecording.Around(path, () => OpenAlone(path, report), report);
        if (recording.Streams.SelectMany(stream => stream.BadChannels()).ToList() is [_, ..] bad)
            report.Warn($"{path}: these channels are marked as bad, and are read like the rest: {Spelling.List(bad)}.");
        return recording;
    }

    /// <summary>Whether a file is a recording in a format other than a table.</summary>
    internal static bool IsBinaryFormat(FileStart file) => Array.Exists(Formats, format => format.Fits(file));

    /// <summary>Whether files of such a format end so.</summary>
    internal static bool IsBinaryEnding(string extension) => Array.Exists(Formats, format => format.Extensions.Contains(extension));

    /// <summary>Whether the files end so that hold the samples or the markers for a header.</summary>
    internal static bool IsPartEnding(string extension) => extension is ".eeg" or ".vmrk" or ".amrk" or ".fdt";

    private static FileRecording OpenAlone(string path, ReadReport report)
    {
        var file = new FileStart(path);
        try
        {
            if (Array.Find(Formats, format => format.Fits(file)) is { } fitting)
                return fitting.Open(path, report);
        }
        catch (InvalidDataException error)
        {
            throw Files.Damaged(path, error);
        }

        if (IsPartEnding(file.Extension) || file.Extension is ".cnt" or ".ov" or ".mat")
        {
            throw new InputException(
                $"{path} cannot be read. Give an XDF, EDF, BDF, GDF, FIF or CSV file, EEGLAB's .set, or a BrainVision recording's .vhdr.");
        }

        if (IsBinaryEnding(file.Extension))
            throw new InputException($"{path} does not begin as {file.Extension} files do. It is empty, damaged or of another format.");

        var head = new TableHead(path);
        report.DoubtCodePage(path);
        using var table = TableReader.Open(path, head.Dialect, columns: null, report.Warn);
        return OpenViBeCsv.Fits(table) ? new OpenViBeCsv(table, report) : new CsvRecording(head, report);
    }

    private static string Unpacked(string path)
    {
        using var bytes = new InputBytes(path);
        return bytes.KnownLength is not null ? path : throw new InputException($"Unpack {path} first.");
    }

    private sealed record Format(string[] Extensions, Func<FileStart, bool> Fits, Func<string, ReadReport, FileRecording> Open);
}
