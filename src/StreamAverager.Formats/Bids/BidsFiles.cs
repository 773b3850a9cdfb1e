namespace StreamAverager.Formats;

/// <summary>Finds the files that BIDS keeps beside a recording, or above it for many recordings at once.</summary>
internal static class BidsFiles
{
    // The data type, the session and the subject.
    private const int LevelsBelowRoot = 3;

    /// <summary>The nearest file with an ending such as <c>events.tsv</c> whose name has no part that the recording's lacks.</summary>
    public static string? Find(string recording, string ending)
    {
        if (Path.GetFileName(recording).Split('_') is not [.. var parts, var last]
            || parts.Length == 0 || last.Split('.')[0] is not ("eeg" or "ieeg" or "meg"))
        {
            return null;
        }

        var own = Files.Beside(recording, $"{string.Join('_', parts)}_{ending}");
        return File.Exists(own) ? own : Folders(recording)
            .SelectMany(folder =>
                folder.EnumerateFiles($"*_{ending}", new EnumerationOptions()).OrderByDescending(file => file.Name.Length))
            .FirstOrDefault(file => file.Name.Split('_')[..^1].All(parts.Contains))?.FullName;
    }

    // The folders above count only within a dataset.
    private static List<DirectoryInfo> Folders(string recording)
    {
        List<DirectoryInfo> folders = [new FileInfo(recording).Directory!];
        while (folders.Count <= LevelsBelowRoot && folders[^1].Parent is { } parent)
            folders.Add(parent);
        return folders[..(Math.Max(folders.FindIndex(folder => File.Exists(Path.Join(folder.FullName, "dataset_description.json"))), 0)
            + 1)];
    }
}
