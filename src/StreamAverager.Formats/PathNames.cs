namespace StreamAverager.Formats;

/// <summary>What a command line's paths lead to, and what to call each of them.</summary>
public static class PathNames
{
    /// <summary>
    /// The one spelling of a path, through any links and in the letter case that the disk has. Where names that differ only in case are
    /// different files, each keeps its own.
    /// </summary>
    public static string Real(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
            return OperatingSystem.IsWindows() ? path.ToUpperInvariant() : path;

        var (folder, name) = (Real(parent), Path.GetFileName(path));
        try
        {
            var entry = EntryOf(folder, name);
            return entry?.ResolveLinkTarget(returnFinalTarget: true) is { } target
                ? Real(target.FullName)
                : Path.Combine(folder, entry?.Name ?? name);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return Path.Combine(folder, name);
        }
    }

    /// <summary>Whether a name has * or ? and is not that of a file. Windows shells leave those as they are.</summary>
    internal static bool IsPattern(string name) =>
        name.AsSpan(Path.GetPathRoot(name.AsSpan()).Length).ContainsAny('*', '?') && !Path.Exists(name);

    /// <summary>The files and folders, but for hidden ones, that match a path with * or ? in any of its parts, in order.</summary>
    internal static IEnumerable<string> Matching(string pattern)
    {
        if (!IsPattern(pattern))
            return Path.Exists(pattern) ? [pattern] : [];
        pattern = Path.TrimEndingDirectorySeparator(pattern);
        var parent = Path.GetDirectoryName(pattern)!;
        return (parent is "" ? [""] : Matching(parent).Where(Directory.Exists)).SelectMany(folder => In(folder, Path.GetFileName(pattern)));
    }

    /// <summary>The files and folders in a folder, but for hidden ones, in order.</summary>
    public static IEnumerable<string> In(string folder, string pattern = "*") =>
        new DirectoryInfo(folder is "" ? "." : folder).EnumerateFileSystemInfos(pattern)
            .Where(entry => !entry.Name.StartsWith('.'))
            .Select(entry => Path.Combine(folder, entry.Name))
            .Order(StringComparer.Ordinal);

    /// <summary>
    /// A different name for each path, whatever the letter case: its own without the extension, or where those repeat, the parts in
    /// which the paths differ. So out/s1/erp.csv and out/s2/erp.csv are s1 and s2.
    /// </summary>
    public static string[] Shortest(IReadOnlyList<string> paths, char separator)
    {
        var parts = paths.Select(path => Path.GetFullPath(path).Split(['/', '\\', ':'], StringSplitOptions.RemoveEmptyEntries)).ToArray();
        string[] names = [.. parts.Select((own, i) => own is [.., var last] ? Directory.Exists(paths[i]) ? last : Stem(last) : "root")];
        foreach (var alike in Repeated(names))
        {
            var rows = alike.ConvertAll(i => (string[])[.. parts[i].SkipLast(1), names[i]]);
            var front = Enumerable.Range(0, rows.Min(row => row.Length) - 1).TakeWhile(at =>
                rows.All(row => row[at] == rows[0][at])).Count();
            var back = alike.Count < names.Length ? 0 : Enumerable.Range(1, rows.Min(row => row.Length) - front - 1)
                .TakeWhile(at => rows.All(row => row[^at] == rows[0][^at])).Count();
            foreach (var (i, row) in alike.Zip(rows))
                names[i] = string.Join(separator, row[front..^back]);
        }

        // What still repeats differs only in its extension or letter case.
        while (Repeated(names) is [var alike, ..])
        {
            foreach (var (number, i) in alike.OrderBy(i => paths[i], StringComparer.Ordinal).Index())
                names[i] += Invariant($"-{number + 1}");
        }

        return names;
    }

    private static FileSystemInfo? EntryOf(string folder, string name)
    {
        // Listing a folder is slow, and needless where only this spelling is found.
        var other = name.ToUpperInvariant() is var upper && upper != name ? upper : name.ToLowerInvariant();
        var path = Path.Combine(folder, name);
        if (Path.Exists(path) && (other == name || !Path.Exists(Path.Combine(folder, other))))
            return Directory.Exists(path) ? new DirectoryInfo(path) : new FileInfo(path);

        var alike = new DirectoryInfo(folder).GetFileSystemInfos(
            name, new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, AttributesToSkip = 0 });
        return Array.Find(alike, each => each.Name == name)
            ?? (alike is [var only] && only.Name.Equals(name, StringComparison.OrdinalIgnoreCase) ? only : null);
    }

    private static string Stem(string file) =>
        Path.GetFileNameWithoutExtension(file.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? file[..^3] : file).TrimStart('.')
            is { Length: > 0 } stem ? stem : "unnamed";

    private static List<List<int>> Repeated(string[] names) =>
    [
        .. Enumerable.Range(0, names.Length).GroupBy(i => names[i], StringComparer.OrdinalIgnoreCase)
            .Where(alike => alike.Count() > 1).Select(alike => alike.ToList()),
    ];
}
