namespace StreamAverager.Formats;

/// <summary>What an output may replace: an earlier result, which can be computed again, but no input and no data.</summary>
public static class OutputFile
{
    private const string Recorded = "a recording", Saved = "a participant's data";

    /// <summary>Refuses an output that would replace one of the command's other files, a recording or what a run saved.</summary>
    public static void Check(string? path, params IEnumerable<string?> others)
    {
        if (path is null or "")
            return;

        // Two outputs that are not there yet have no spelling on the disk.
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var real = PathNames.Real(path);
        if (others.Any(other => other is { Length: > 0 } && comparer.Equals(real, PathNames.Real(other))))
            throw new InputException($"{path} is named twice, and saving would replace it. Choose another name for the output.");
        if (new FileInfo(real) is { Exists: true, Length: > 0 } && DataIn(path) is { } data)
            throw new InputException($"{path} holds {data}, and saving would replace it. Choose another name for the output.");
    }

    /// <summary>Refuses a name that is no file's, and a file that is there, in which case it gives the advice.</summary>
    /// <param name="path">The output.</param>
    /// <param name="taken">What to say after the name of a file that is there; null if it may be replaced.</param>
    public static void CheckName(string path, string? taken = null)
    {
        if (Path.GetFileName(path) is "" || Directory.Exists(path))
            throw new InputException($"'{path}' is a folder, not the name of a file. Give one, such as {Path.Combine(path, "NAME")}.");
        if (taken is not null && File.Exists(path))
            throw new InputException($"{path} {taken}");
    }

    /// <summary>Whether a name is that of a device, which is written to and not replaced, and has no files beside it.</summary>
    public static bool IsDevice(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or null;

    /// <summary>Saves text under a name that the user gave.</summary>
    public static void Save(string path, Action<TextWriter> write)
    {
        CheckName(path);

        if (IsDevice(path))
            WriteTo(File.OpenWrite(path), leaveOpen: false);
        else
            Files.Replace(path, stream => WriteTo(stream, leaveOpen: true));

        void WriteTo(Stream stream, bool leaveOpen)
        {
            using var text = new StreamWriter(stream, TextFile.Utf8WithoutMark, 16 << 10, leaveOpen);
            write(text);
        }
    }

    /// <summary>Whether a file is a recording, by its name or its content. Such a file cannot be made again.</summary>
    public static bool HoldsRecording(string path) => Files.HasContent(path) && DataIn(path) == Recorded;

    /// <summary>Gives files that belong together free names such as raw-replaced-1.xdf, which no run takes for a part of its own.</summary>
    /// <returns>The old and the new name of each that was there.</returns>
    public static IReadOnlyList<(string From, string To)> MoveAside(params IReadOnlyList<string> paths) =>
        MoveToNumbers(paths, path => $"{Path.ChangeExtension(path, null)}-replaced{Path.GetExtension(path)}");

    /// <summary>Moves files that belong together to one free number, after the names that <paramref name="like"/> gives.</summary>
    /// <returns>The old and the new name of each that was there.</returns>
    public static IReadOnlyList<(string From, string To)> MoveToNumbers(IReadOnlyList<string> paths, Func<string, string> like)
    {
        var free = Enumerable.Range(0, int.MaxValue)
            .Select(skipped => paths.Select(path => Files.NumberedAfter(like(path)).ElementAt(skipped)).ToList())
            .First(names => !names.Exists(Path.Exists));
        var moves = paths.Zip(free).Where(move => File.Exists(move.First)).ToList();
        moves.ForEach(move => File.Move(move.First, move.Second));
        return moves;
    }

    private static string? DataIn(string path)
    {
        try
        {
            return Path.GetExtension(path).ToLowerInvariant() switch
            {
                _ when Recording.IsBinaryFormat(new(path)) && FileKinds.Of(path) == FileKind.Recording => Recorded,

                // A damaged one counts by its name, but a FIF file may as well hold results.
                not ".fif" and var ending when Recording.IsBinaryEnding(ending) || Recording.IsPartEnding(ending) => Recorded,
                ".csv" or ".txt" when Headsets.Of(new TableHead(path)) is not null => Recorded,
                ".erp" when ErplabReader.Read(path).Members.Count == 0 => Saved,
                ".csv" when HasMarkers(path) => Recorded,
                ".csv" or ".json" when Sidecar.PathOf(path) is var json && File.Exists(json)
                    && ErpSidecar.Read(json) is { Members: null, Runs: null } => Saved,
                _ => null,
            };
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static bool HasMarkers(string path)
    {
        using var table = TableReader.Open(path);
        return OpenViBeCsv.Fits(table) || (table.Find("epoch") is null && new CsvColumns(table) is { IsTimeNamed: true, HasMarkers: true });
    }
}
