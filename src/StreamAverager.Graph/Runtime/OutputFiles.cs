using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A box that makes recordings. When its graph is run on its own file, it writes nothing.</summary>
internal interface IRecorder;

/// <summary>Finds out before the first trial, and not after the last, whether a box's files can be written.</summary>
internal static class OutputFiles
{
    /// <exception cref="InputException">A file is an earlier run's, or its folder cannot be written.</exception>
    public static void Check(Node node)
    {
        if (node.Context is { IsUnattended: true, IsLive: true, Overwrite: false, Resumes: false })
            MoveAside(node, [.. node.Plan.Settings.OutputFiles]);
        foreach (var file in node.Plan.Settings.OutputFiles)
        {
            if (node.Context.Reads(file) && node.Box is IRecorder)
                continue;
            if (node.Context.Reads(file))
                throw Mistake($"{file} is the recording that is being read. Use --set {node.Name}.path=ANOTHER.");
            if (Directory.Exists(file))
                throw Mistake($"{file} is a folder. Name a file.");
            if (File.Exists(file) && node.Context is { Overwrite: false, Resumes: false })
                throw Mistake($"{file} is there from an earlier run. Use --set {node.Name}.path=ANOTHER, or --overwrite to replace it.");

            try
            {
                Files.CreateFolderOf(file);
                File.Create(file + ".partial", 1, FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                throw Mistake($"{file} cannot be written. {error.Message}");
            }
        }

        InputException Mistake(string message) => new($"{node.Plan.PlaceOf("path")}: {node.Name}: {message}");
    }

    /// <summary>What is wrong with a <c>path</c> setting, as far as can be told without the disk.</summary>
    public static IEnumerable<Problem> Problems(string path)
    {
        if (string.IsNullOrWhiteSpace(Path.GetFileName(path)) || path.Any(char.IsControl))
            yield return new("path", "'path' must name a file. In double quotes a backslash is an escape, so use single quotes or none.");
    }

    // The files of one box get the same number, so that a CSV stays beside its JSON.
    private static void MoveAside(Node node, List<string> files)
    {
        var free = Enumerable.Range(0, int.MaxValue)
            .Select(skipped => files.ConvertAll(file => Files.NumberedAfter(file).ElementAt(skipped)))
            .First(names => !names.Exists(Path.Exists));
        foreach (var (file, name) in files.Zip(free).Where(move => File.Exists(move.First)))
        {
            File.Move(file, name);
            node.Log.Information("The earlier run's {Path:l} is now {Name:l}", file, name);
        }
    }
}
