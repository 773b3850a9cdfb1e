namespace StreamAverager.Cli;

/// <summary>Saves a graph that a command has made, without replacing the user's own.</summary>
internal static class NewGraphFile
{
    /// <exception cref="InputException">The path is a folder, or is taken.</exception>
    public static void Check(string path, bool overwrite)
    {
        if (Path.GetFileName(path) is "" || Directory.Exists(path))
            throw new InputException($"'{path}' is not the name of a file. Give one, such as graph.yaml.");
        if (File.Exists(path) && !overwrite)
            throw new InputException($"{path} is there already. Choose another name with -o, or use --overwrite to replace it.");
    }

    public static void Save(string path, string text, bool overwrite)
    {
        Check(path, overwrite);
        Files.Replace(path, stream => stream.Write(TextFile.Utf8WithoutMark.GetBytes(text)));
    }
}
