using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Finds out before the first trial, and not after the last, whether a box's files can be written.</summary>
internal static class OutputFiles
{
    /// <exception cref="InputException">A file is an earlier run's, or its folder cannot be written.</exception>
    public static void Check(Node node)
    {
        var files = node.Plan.Settings.OutputFiles.Select(node.Context.OutputPath).ToList();
        if (node.Context is { IsUnattended: true, IsLive: true, Overwrite: false, Resumes: false })
            MoveAside(node, files);
        foreach (var file in files)
        {
            if (node.Context.Reads(file) && node.Box is IRecorder)
                continue;
            if (node.Context.Reads(file))
                throw Mistake($"{file} is the recording that is being read. Use --set {node.Name}.path=ANOTHER.");
            try
            {
                var advice = $"is there from an earlier run. Use --set {node.Name}.path=ANOTHER, or --overwrite to replace it.";
                OutputFile.CheckName(file, node.Context is { Overwrite: false, Resumes: false } ? advice : null);
                Files.CreateFolderOf(file);
                File.Create(file + ".partial", 1, FileOptions.DeleteOnClose).Dispose();
            }
            catch (Exception error) when (Files.IsFailure(error) || error is InputException)
            {
                throw Mistake(error is InputException ? error.Message : $"{file} cannot be written. {error.Message}");
            }
        }

        InputException Mistake(string message) => new($"{node.Plan.PlaceOf("path")}: {node.Name}: {message}");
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
