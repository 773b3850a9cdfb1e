using System.Collections.Concurrent;
using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// The one owner of a run's output files. It holds their claims, sees every write and rescues what cannot be written.
/// Any thread may use it.
/// </summary>
public sealed class OutputFiles : IDisposable
{
    private static readonly TimeSpan WorthTelling = TimeSpan.FromSeconds(1);

    private readonly RunContext _run;
    private readonly ConcurrentDictionary<string, FileStream> _claims = [];
    private readonly ConcurrentDictionary<string, long> _unwrittenSince = [];

    internal OutputFiles(RunContext run) => _run = run;

    /// <summary>Notes what the run writes, so that a resumed one knows its own files; null without saved state.</summary>
    internal Ledger? Ledger { get; init; }

    /// <summary>Where the files go while the run is catching up with a session.</summary>
    internal Stage? Stage { get; init; }

    /// <summary>The files whose writing has been failing, or hanging, for a second or more.</summary>
    internal IEnumerable<UnwritableFile> Unwritable =>
        from file in _unwrittenSince
        let time = _run.Clock.GetElapsedTime(file.Value)
        where time >= WorthTelling
        orderby file.Key
        select new UnwritableFile(file.Key, time.TotalSeconds);

    /// <summary>A free place for results that cannot go where they belong.</summary>
    internal static string InTemporaryFolder(string like) =>
        Path.Combine(Directory.CreateTempSubdirectory("streamavg-").FullName, Path.GetFileName(like));

    /// <summary>Writes to one of the run's files, or to a numbered one beside it.</summary>
    /// <param name="path">The file as the graph names it.</param>
    /// <param name="write">Is given the place where that file is now.</param>
    public void Write(string path, Action<string> write) => WriteAt(Path.Combine(_run.Folder, path), write);

    /// <summary>Writes a set under the next free number, or else in a temporary folder, since any place is better than none.</summary>
    /// <returns>The full path.</returns>
    public string Rescue(string path, Action<string> write)
    {
        try
        {
            return WriteLike(_run.OutputPath(path));
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return WriteLike(InTemporaryFolder(path));
        }

        string WriteLike(string file)
        {
            write(file = ErpSetFile.FreeNameAfter(file));
            return Path.GetFullPath(file);
        }
    }

    /// <summary>Says what a file that will only grow is about to begin with, by which a resumed run knows it.</summary>
    public void NoteBeginning(string file, ReadOnlySpan<byte> bytes) => Ledger?.Note(file, bytes);

    /// <summary>Gives up the claims.</summary>
    public void Dispose()
    {
        foreach (var claim in _claims.Values)
            claim.Dispose();
    }

    /// <summary>Keeps other nodes off a file. The claim is a lock that the system holds, so it ends with the process.</summary>
    /// <returns>False if another node has it.</returns>
    internal bool TryClaim(string file)
    {
        var real = (Files.HasContent(file) ? File.ResolveLinkTarget(file, true)?.FullName : null) ?? Path.GetFullPath(file);
        var claim = Path.Combine(Path.GetDirectoryName(real)!, $".{Path.GetFileName(real)}.lock");
        Files.CreateFolderOf(claim);
        try
        {
            _claims.GetOrAdd(
                claim, path => new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose));
            return true;
        }
        catch (IOException error) when (IsLocked(error))
        {
            return false;
        }
    }

    /// <summary>Whether a file could not be opened because another process has it: on Windows, Linux or macOS.</summary>
    internal static bool IsLocked(Exception error) => error is IOException { HResult: unchecked((int)0x80070020) or 11 or 35 };

    /// <summary>The file for a recording. A run that carries on from an earlier one records in a new, numbered part.</summary>
    internal string PartFor(string path)
    {
        var file = Path.Combine(_run.Folder, path);
        return Stage is not null || (_run.Resumes && File.Exists(file))
            ? Files.NumberedAfter(file).First(part => !Path.Exists(part) && TryClaim(part))
            : file;
    }

    internal void WriteAt(string file, Action<string> write, bool isStaged = true)
    {
        _unwrittenSince.TryAdd(file, _run.Clock.GetTimestamp());
        if (Stage is not null && isStaged)
            Stage.Use(file, write);
        else
            Files.Announcing(Ledger is null ? null : Ledger.NoteReplacement, () => write(file));
        _unwrittenSince.TryRemove(file, out _);
    }

    internal static void Tell(ILogger log, IEnumerable<(string From, string To)> moves)
    {
        foreach (var (from, to) in moves)
            log.Information("The earlier run's {Path:l} is now {Name:l}", from, to);
    }
}

/// <summary>A file that a run cannot write, as on a full disk.</summary>
/// <param name="Path">The file.</param>
/// <param name="Seconds">For how long.</param>
public sealed record UnwritableFile(string Path, double Seconds);
