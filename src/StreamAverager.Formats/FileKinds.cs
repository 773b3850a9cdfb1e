namespace StreamAverager.Formats;

/// <summary>What a file holds, whatever its format.</summary>
internal enum FileKind
{
    Unknown,
    Recording,
    Epochs,
    Averages,
    Maps,
    Positions,
}

/// <summary>Tells what a file holds, so that one which comes to the wrong door is sent to the right one.</summary>
internal static class FileKinds
{
    /// <summary>Goes by content where that tells, and else by name. A damaged file may be of no kind.</summary>
    public static FileKind Of(string path)
    {
        try
        {
            var start = new FileStart(path);
            return start.IsFif ? FifFile.KindOf(path)
                : start.IsMat ? OfMat(start)
                : Recording.IsBinaryFormat(start) ? FileKind.Recording
                : LocsFile.IsNamed(path) ? FileKind.Positions
                : OfTable(path);
        }
        catch (Exception error) when (error is InputException or InvalidDataException)
        {
            return FileKind.Unknown;
        }
    }

    /// <summary>Refuses a file that is known to be of another kind, and says which command takes it.</summary>
    public static void Expect(string path, params FileKind[] wanted)
    {
        if (Of(path) is not FileKind.Unknown and var kind && !wanted.Contains(kind))
            throw new InputException($"{path} holds {Advice(kind)}");
    }

    private static string Advice(FileKind kind) => kind switch
    {
        FileKind.Recording => "a recording. 'streamavg info' lists it, and 'streamavg run GRAPH --input' averages it.",
        FileKind.Epochs => "single epochs. 'streamavg info' lists them, and 'streamavg run GRAPH --input' averages them.",
        FileKind.Averages => "averages. Give it to 'streamavg grand-average' or 'streamavg report'.",
        FileKind.Maps => "time-frequency maps, which only CSV holds. Give it to 'streamavg grand-average' or 'streamavg report'.",
        _ => "electrode positions. Give it to 'streamavg report' or 'streamavg run' with --locs.",
    };

    private static FileKind OfMat(FileStart file) =>
        (file.IsHdf5Mat ? [] : MatFields.NamesIn(file.Path)).FirstOrDefault(name =>
            name is ErplabNames.Variable or EeglabRecording.Variable or "srate") switch
        {
            ErplabNames.Variable => FileKind.Averages,
            null when file.Extension is not ".set" => file.Extension is ".erp" ? FileKind.Averages : FileKind.Unknown,
            _ => FileKind.Recording,
        };

    private static FileKind OfTable(string path)
    {
        if (ErpTable.IsOne(path))
            return FileKind.Averages;
        if (Headsets.Of(new TableHead(path)) is not null)
            return FileKind.Recording;
        using var table = TableReader.Open(path);
        if (MapTable.IsOne(table))
            return FileKind.Maps;
        return OpenViBeCsv.Fits(table)
            || (table.Find("sensor", "epoch", "condition", "average") is null && new CsvColumns(table).IsTimeNamed)
            ? FileKind.Recording
            : FileKind.Unknown;
    }
}
