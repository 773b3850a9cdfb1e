namespace StreamAverager.Formats;

/// <summary>Opening and replacing files, the same way everywhere.</summary>
public static class Files
{
    /// <summary>Whether the file system refused something, as opposed to a fault of ours.</summary>
    public static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Opens a file that the user named, even while another program is writing it.</summary>
    public static FileStream OpenInput(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 64 << 10);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file '{path}'. Relative paths start at {Environment.CurrentDirectory}.", error);
        }
        catch (Exception error) when (IsFailure(error))
        {
            throw new InputException(Directory.Exists(path) ? $"{path} is a folder. Name a file." : error.Message, error);
        }
    }

    /// <summary>Replaces a file so that a reader, or a crash, meets either the old one or the new one, whole.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        CreateFolderOf(path);
        var temporary = path + ".partial";
        try
        {
            using (var stream = new FileStream(temporary, FileMode.Create, FileAccess.Write, FileShare.None, 64 << 10))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Whether two paths lead to one file or its exact copy, by length and time, which links cannot hide.</summary>
    public static bool LookSame(string one, string other)
    {
        return File.Exists(one) && File.Exists(other) && Marks(one) == Marks(other);

        static (long, DateTime) Marks(string path)
        {
            var file = (FileInfo?)File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
            return (file.Length, file.LastWriteTimeUtc);
        }
    }

    /// <summary>Makes the folder that a file is to go in.</summary>
    public static void CreateFolderOf(string path) => Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

    /// <summary>The file of this name in the folder of another.</summary>
    internal static string Beside(string path, string name) => Path.Join(Path.GetDirectoryName(path), name);

    /// <summary>Tells the user what a parser of a binary format found.</summary>
    internal static InputException Damaged(string path, InvalidDataException cause) =>
        new($"{path} cannot be read: {cause.Message}. If it is damaged, copy it again from its source.", cause);

    /// <summary>For erp.csv: erp-1.csv, erp-2.csv and so on.</summary>
    public static IEnumerable<string> NumberedAfter(string path) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(n => Invariant($"{Path.ChangeExtension(path, null)}-{n}{Path.GetExtension(path)}"));
}
