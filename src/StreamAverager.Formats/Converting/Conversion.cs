namespace StreamAverager.Formats;

/// <summary>Writes a recording, or averages, in another format.</summary>
public static class Conversion
{
    /// <summary>Converts a file to the format that the output's name ends with. It replaces no input and no recording.</summary>
    /// <param name="input">A recording, epochs or averages.</param>
    /// <param name="output">The new file.</param>
    /// <param name="stream">The name of the signal to take from a recording of several.</param>
    /// <param name="report">Hears of progress, and of what the format cannot hold.</param>
    /// <param name="stop">Ends the conversion, which then leaves nothing behind.</param>
    /// <returns>The files that were written.</returns>
    /// <exception cref="InputException">The input cannot be read, or not be written so.</exception>
    public static IReadOnlyList<string> Run(string input, string output, string? stream, ReadReport report, CancellationToken stop)
    {
        OutputFile.CheckName(output);
        return FileKinds.Of(Sidecar.TableOf(input)) is var kind
            && (kind == FileKind.Averages || (kind == FileKind.Unknown && ErpSetFile.IsErplab(input)))
            ? OfAverages(input, output, report)
            : OfRecording(input, output, stream, report, stop);
    }

    private static string[] OfAverages(string input, string output, ReadReport report)
    {
        var set = ErpSetFile.Read(input, report.Warn);
        var isFif = ErpSetFile.IsFif(output) && !IsNamedFor(output, "raw", "epo");
        if (!isFif && Path.GetExtension(output).ToLowerInvariant() is not (".csv" or ".erp"))
            throw new InputException(
                $"{input} holds averages. End the output with -ave.fif for MNE, .erp for ERPLAB, or .csv for an ERP set.");

        var files = ErpSetFile.FilesOf(output);
        CheckRoom(files, ErpSetFile.FilesOf(Sidecar.TableOf(input)));
        if (isFif)
        {
            FifAverageWriter.Write(output, set);
            if (FifAverageWriter.DoubtAbout(set.Channels.Concat(set.Conditions.Select(condition => condition.Name))) is { } doubt)
                report.Warn(doubt);
        }
        else if (ErpSetFile.IsErplab(output))
        {
            ErplabWriter.Write(output, set);
        }
        else
        {
            ErpSetFile.Json.CheckRoomAt(Sidecar.PathOf(output));
            ErpSetFile.Write(output, set);
        }

        if (Losses(set, isFif, isCsv: files.Length > 1) is [_, ..] losses)
            report.Warn($"{output} does not hold the {string.Join(", ", losses)}. Keep {input} for those.");
        return files;
    }

    private static List<string> Losses(ErpSet set, bool isFif, bool isCsv)
    {
        (string What, bool IsLost)[] parts =
        [
            ("standard errors", isFif && set.Conditions.Any(condition => condition.Error.Length > 0)),
            ("confidence limits", !isCsv && set.Conditions.Any(condition => condition.Low.Length > 0)),
            ("counts of rejected epochs", isFif && set.Conditions.Any(condition => condition.Rejected.Count + condition.Dropped.Count > 0)),
            ("data quality", isFif && set.Conditions.Any(condition => condition.Quality.Count > 0)),
            ("positions of the electrodes", (isFif || isCsv) && set.Locations.Values.Any(place => place.Any(double.IsFinite))),
            ("graph and its notes", !isCsv && (set.Graph is not null || set.Notes.Count > 0)),
        ];
        return [.. parts.Where(part => part.IsLost).Select(part => part.What)];
    }

    private static string[] OfRecording(string input, string output, string? stream, ReadReport report, CancellationToken stop)
    {
        using var recording = Recording.Open(input, report);
        var isSet = Path.GetExtension(output).ToLowerInvariant() is ".set";
        if (!isSet && (!ErpSetFile.IsFif(output) || IsNamedFor(output, "ave", "epo")))
        {
            throw new InputException($"{input} holds a recording. End the output with _raw.fif for MNE, or .set for EEGLAB. "
                + "For its epochs or averages, run a graph with a fif-writer box on it.");
        }

        string[] files = isSet ? [output, EeglabWriter.SamplesOf(output)] : [output];
        CheckRoom(files, input);
        var joined = new JoinedRecording(input, recording, stream, report, stop);
        if (isSet)
            EeglabWriter.Write(output, joined, report);
        else
            FifRawWriter.Write(output, joined, report);
        return files;
    }

    // MNE tells the kinds of FIF file by the ends of their names.
    private static bool IsNamedFor(string path, params string[] kinds) =>
        Array.Exists(kinds, kind => Path.GetFileName(path).Replace('_', '-').Contains($"-{kind}.fif", StringComparison.OrdinalIgnoreCase));

    private static void CheckRoom(string[] files, params string[] inputs)
    {
        foreach (var file in files)
        {
            OutputFile.Check(file, inputs);

            // What cannot be read here may be a damaged recording, which is still the only one.
            var isThere = new FileInfo(file) is { Exists: true, Length: > 0 };
            if (isThere && FileStart.ExtensionOf(file) is ".set" or ".fdt" or ".fif" or ".csv" && FileKinds.Of(file) != FileKind.Averages)
                throw new InputException($"{file} may hold a recording, and saving would replace it. Choose another name for the output.");
            if (Array.Exists(inputs, input => Files.LookSame(file, input)))
                throw new InputException($"{file} is the input, and saving would replace it. Choose another name for the output.");
        }
    }
}
