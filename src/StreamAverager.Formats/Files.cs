using System.Diagnostics;
using System.Globalization;
using System.Runtime.ExceptionServices;

namespace StreamAverager.Formats;

/// <summary>Opening and replacing files, the same way everywhere.</summary>
public static class Files
{
    // Long enough for a virus scanner or a script to have read a file.
    private static readonly TimeSpan HoldPatience = TimeSpan.FromSeconds(3), HoldPause = TimeSpan.FromMilliseconds(50);

    [ThreadStatic]
    private static Action<string, string>? _announce;

    /// <summary>Whether the file system refused something, as opposed to a fault of ours.</summary>
    public static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Opens a file that the user named, even while another program is writing it.</summary>
    public static FileStream OpenInput(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 16 << 10);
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

    /// <summary>Reads files on all cores. Of several failures, that of the first file is thrown, and not that of the fastest.</summary>
    public static T[] ReadEach<T>(IReadOnlyList<string> paths, Func<string, T> read, CancellationToken stop = default)
    {
        var (results, failures) = (new T[paths.Count], new Exception?[paths.Count]);
        Parallel.For(0, paths.Count, new() { CancellationToken = stop, MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            try
            {
                results[i] = read(paths[i]);
            }
            catch (Exception error) when (error is InputException || IsFailure(error))
            {
                failures[i] = error;
            }
        });
        if (Array.Find(failures, failure => failure is not null) is { } first)
            ExceptionDispatchInfo.Throw(first);
        return results;
    }

    /// <summary>Replaces a file so that a reader, or a crash, meets either the old one or the new one, whole.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        CreateFolderOf(path);
        var temporary = path + ".partial";
        try
        {
            using (var stream = Disk.Current.Open(temporary, FileMode.Create, FileShare.None, 64 << 10))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (_announce is { } announce)
                Announcing(null, () => announce(temporary, path));
            MoveOver(temporary, path);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>
    /// Does some work, and tells of each file that it replaces just beforehand: the finished new one, and its name to be.
    /// </summary>
    public static void Announcing(Action<string, string>? announce, Action work)
    {
        (var outer, _announce) = (_announce, announce);
        try
        {
            work();
        }
        finally
        {
            _announce = outer;
        }
    }

    /// <summary>
    /// Puts one file in the place of another. Windows refuses while that is open, so it waits a few seconds for its turn.
    /// </summary>
    public static void MoveOver(string from, string to)
    {
        for (var began = Stopwatch.GetTimestamp(); ; Thread.Sleep(HoldPause))
        {
            try
            {
                Disk.Current.Move(from, to);
                return;
            }
            catch (Exception error) when (IsHeld(error) && !Directory.Exists(to))
            {
                if (Stopwatch.GetElapsedTime(began) > HoldPatience)
                    throw new IOException($"{to} cannot be replaced. Another program may have it open, or it may be read-only.", error);
            }
        }
    }

    /// <summary>Opens a file that others may read while it grows. It is unbuffered, so what is written outlives a killed process.</summary>
    public static FileStream OpenToGrow(string path, FileMode mode) =>
        Disk.Current.Open(path, mode, FileShare.Read | FileShare.Delete, bufferSize: 0);

    /// <summary>Whether a path leads to a file with something in it, and not to an empty one, a device or a pipe.</summary>
    public static bool HasContent(string path) => File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };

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

    /// <summary>Those of them that are there, in the order of their numbers.</summary>
    public static IEnumerable<(int Number, string Path)> NumberedBeside(string path)
    {
        var (folder, stem, extension) =
            (Path.GetDirectoryName(path)!, Path.GetFileNameWithoutExtension(path) + "-", Path.GetExtension(path));
        return from file in Directory.Exists(Path.Combine(".", folder)) ? Directory.GetFiles(Path.Combine(".", folder)) : []
               let name = Path.GetFileNameWithoutExtension(file)
               where name.StartsWith(stem, StringComparison.Ordinal) && Path.GetExtension(file) == extension
               let number = int.TryParse(name.AsSpan(stem.Length), NumberStyles.None, CultureInfo.InvariantCulture, out var n) ? n : 0
               where number > 0
               orderby number
               select (number, Path.Combine(folder, name + extension));
    }

    // Windows says "access denied" or reports a sharing or lock violation. A share of it that Unix has mounted says "busy".
    private static bool IsHeld(Exception error) =>
        error is UnauthorizedAccessException or IOException { HResult: unchecked((int)0x80070020) or unchecked((int)0x80070021) or 16 };
}
