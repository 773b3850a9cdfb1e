using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// Claims a run's files and makes room for them, before the first trial and not after the last. Nothing is moved until all is known
/// to be possible, and no flag destroys a recording.
/// </summary>
internal static class Clearance
{
    /// <param name="nodes">The boxes.</param>
    /// <param name="owner">Takes the claims.</param>
    /// <param name="isOwn">Whether an earlier part of the run wrote a file; null if the run does not resume.</param>
    /// <exception cref="InputException">A file is another node's or an earlier run's, or its folder cannot be written.</exception>
    public static void Claim(IReadOnlyList<Node> nodes, OutputFiles owner, Func<Node, string, bool>? isOwn)
    {
        var obstacles = nodes
            .Select(node => (Node: node, Files: Claim(node, owner)))
            .Where(box => box.Files.Exists(File.Exists) && !IsBlank(box.Files))
            .Where(box => isOwn is null || !box.Files.Where(File.Exists).All(file => isOwn(box.Node, file)))
            .ToList();
        if (isOwn is null && obstacles is [({ Context: { Overwrite: false } and not { IsUnattended: true, IsLive: true } }, _), ..])
            throw new InputException(string.Join('\n', obstacles.Select(box => Refusal(box.Node, box.Files.FindAll(File.Exists)))));

        foreach (var (node, files) in obstacles)
        {
            OutputFiles.Tell(node.Log, node.Context switch
            {
                _ when isOwn is not null => OutputFile.MoveAside(files),
                { Overwrite: true } => IsRecording(node, files) ? OutputFile.MoveAside(files) : [],
                _ => OutputFile.MoveToNumbers(files, file => file),
            });
        }
    }

    /// <summary>The files that a box will really write, where they will be in the end.</summary>
    public static List<string> FilesOf(Node node) =>
    [
        .. node.Plan.Settings.OutputFiles
            .Where(path => node.Box is not IRecorder || !node.Context.LeavesAlone(path))
            .Select(path => Path.Combine(node.Context.Folder, path)),
    ];

    public static InputException Mistake(Node node, string message) => new($"{node.Plan.PlaceOf("path")}: {node.Name}: {message}");

    private static List<string> Claim(Node node, OutputFiles owner)
    {
        var (files, another) = (FilesOf(node), $"Use --set {node.Name}.path=ANOTHER");
        foreach (var file in files)
        {
            try
            {
                OutputFile.CheckName(file);
                if (node.Context.Reads(file))
                    throw new InputException($"{file} is the recording that is being read. {another}.");
                if (node.Context.Replay?.IsInSession(file) == true)
                    throw new InputException($"{file} is in the session that is being read. {another}, or run in another folder.");
                if (!owner.TryClaim(file))
                    throw new InputException($"{file} is being written by another node. {another}, or stop that node.");
            }
            catch (Exception error) when (Files.IsFailure(error) || error is InputException)
            {
                throw Mistake(node, error is InputException ? error.Message : $"{file} cannot be written. {error.Message}");
            }
        }

        return files;
    }

    // The JSON beside a table only describes it.
    private static bool IsBlank(List<string> files) => Files.HasContent(files[0]) && ErpSetFile.IsBlank(files[0]);

    private static bool IsRecording(Node node, List<string> files) =>
        files.Exists(node.Box is IRecorder ? Files.HasContent : OutputFile.HoldsRecording);

    private static string Refusal(Node node, List<string> files)
    {
        var (verb, them) = files.Count > 1 ? ("are", "them") : ("is", "it");
        var effect = IsRecording(node, files) ? "move that recording aside" : $"replace {them}";
        var advice = $"Use --set {node.Name}.path=ANOTHER, or --overwrite to {effect}.";
        return Mistake(node, $"{string.Join(" and ", files)} {verb} there from an earlier run. {advice}").Message;
    }
}
