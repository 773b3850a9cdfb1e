namespace StreamAverager.Formats;

/// <summary>Turns the ways in which people name a study's recordings into one path for each recording or session.</summary>
public static class RecordingPaths
{
    private const int MostDepth = 5;

    /// <param name="arguments">Recordings, sessions, folders that have them at any depth, and names with * or ?.</param>
    /// <param name="results">A folder not to look in.</param>
    /// <param name="warn">Hears of tables in a folder that are passed over.</param>
    /// <exception cref="InputException">A folder or a pattern gives nothing.</exception>
    public static List<string> Expand(IEnumerable<string> arguments, string results, Action<string> warn)
    {
        var (skipped, passed) = (PathNames.Real(results), new List<string>());
        List<string> paths =
            [.. arguments.SelectMany(Named).Select(HeaderOf).DistinctBy(path => Path.Exists(path) ? PathNames.Real(path) : path)];
        if (passed.Count > 0)
            warn($"Passed over, as they do not look like recordings: {Spelling.List(passed)}. Name one to see why.");
        return paths;

        List<string> Named(string name)
        {
            if (string.IsNullOrWhiteSpace(name) || name.Contains('\0'))
                throw new InputException("The name of a recording is empty or is not text.");
            if (!Directory.Exists(name) && !PathNames.IsPattern(name))
                return [name];
            return PathNames.Matching(name).SelectMany(entry => Under(entry, MostDepth)).ToList() is [_, ..] found
                ? found
                : throw new InputException($"There is no recording or session in '{name}'.");
        }

        IEnumerable<string> Under(string entry, int depth)
        {
            if (Directory.Exists(entry))
            {
                return File.Exists(Path.Combine(entry, "session.json")) ? [Path.TrimEndingDirectorySeparator(entry)]
                    : depth == 0 || (depth < MostDepth && PathNames.Real(entry) == skipped) ? []
                    : PathNames.In(entry).SelectMany(inner => Under(inner, depth - 1));
            }

            // A damaged file counts by its name, so that it is reported and not overlooked.
            var extension = FileStart.ExtensionOf(entry);
            if (extension is not (".fif" or ".csv"))
                return Recording.IsBinaryEnding(extension) ? [entry] : [];

            var kind = FileKinds.Of(entry);
            if (kind == FileKind.Unknown && extension is ".csv")
                passed.Add(entry);
            return kind is FileKind.Recording or FileKind.Epochs || (kind == FileKind.Unknown && extension is ".fif") ? [entry] : [];
        }
    }

    /// <summary>
    /// The files on which reading a recording or a session may depend, such as its data, its markers and its BIDS tables.
    /// </summary>
    public static IEnumerable<string> FilesOf(string path)
    {
        if (Directory.Exists(path))
            return [.. PathNames.In(path, "*.xdf"), .. PathNames.In(path, "session.json")];

        var (folder, stem) = (Path.GetDirectoryName(Path.GetFullPath(path))!, Path.GetFileName(path).Split('.')[0]);
        string[] starts = [$"{stem}.", $"{stem}-", stem.EndsWith("_eeg", StringComparison.Ordinal) ? stem[..^3] : $"{stem}_"];
        var beside = Directory.Exists(folder) ? PathNames.In(folder) : [];
        var named = FileStart.ExtensionOf(path) is ".vhdr" && File.Exists(path)
            ? File.ReadLines(path).Select(line => line.Split('=', 2)).Where(entry => entry is ["DataFile" or "MarkerFile", _])
            : [];
        return beside.Where(file => starts.Any(start => Path.GetFileName(file).StartsWith(start, StringComparison.OrdinalIgnoreCase)))
            .Union(named.Select(entry => Path.Combine(folder, entry[1].Trim())))
            .Where(File.Exists);
    }

    // A shell's * names every file of a recording.
    private static string HeaderOf(string path)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".eeg" or ".vmrk" or ".dat" => ".vhdr",
            ".fdt" => ".set",
            _ => null,
        };
        return extension is not null && Path.ChangeExtension(path, extension) is var header && File.Exists(header) ? header : path;
    }
}
