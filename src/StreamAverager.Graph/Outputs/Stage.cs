using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// Where a graph writes while it averages a session anew, so that the session's files stay as they are until it has caught up.
/// Any thread may use it.
/// </summary>
internal sealed class Stage : IDisposable
{
    private const long MostBytesCopied = 64 << 20;

    private readonly string _folder, _replaced;
    private readonly ReaderWriterLockSlim _moving = new(LockRecursionPolicy.SupportsRecursion);

    // The stand-in of each folder that is written to.
    private readonly Dictionary<string, string> _standIns = [];
    private volatile bool _isPromoted;

    /// <param name="folder">Its own. Whatever is there is cleared away.</param>
    /// <param name="replaced">Takes the last version of each file that it replaces.</param>
    public Stage(string folder, string replaced)
    {
        (_folder, _replaced) = (folder, replaced);
        Clear();
    }

    /// <summary>The place where a file is for now.</summary>
    public string Locate(string file)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(file))!;
        lock (_standIns)
        {
            if (!_standIns.TryGetValue(folder, out var standIn))
                _standIns[folder] = standIn = Path.Combine(_folder, Invariant($"{_standIns.Count}"));
            var staged = Path.Combine(standIn, Path.GetFileName(file));
            if (!_isPromoted)
                Directory.CreateDirectory(standIn);
            return !_isPromoted || File.Exists(staged) ? staged : file;
        }
    }

    /// <summary>Works on a file, which is not moved meanwhile.</summary>
    public void Use(string file, Action<string> work)
    {
        _moving.EnterReadLock();
        try
        {
            work(Locate(file));
        }
        finally
        {
            _moving.ExitReadLock();
        }
    }

    /// <summary>Puts the files in place. One that another program holds goes on growing here, until a later call succeeds.</summary>
    /// <param name="outdated">The earlier graph's files. Those that have no successor are put away.</param>
    /// <param name="log">Hears of those that cannot be moved.</param>
    /// <returns>Whether all are in place.</returns>
    public bool Promote(IEnumerable<string> outdated, ILogger log)
    {
        _moving.EnterWriteLock();
        try
        {
            foreach (var file in outdated.Where(File.Exists))
                Try(() => PutAway(file));
            _isPromoted = true;
            lock (_standIns)
            {
                return _standIns.Where(folder => Directory.Exists(folder.Value))
                    .SelectMany(folder => Directory.GetFiles(folder.Value), (folder, staged) => Try(() => Move(staged, folder.Key)))
                    .ToList().TrueForAll(isMoved => isMoved);
            }
        }
        finally
        {
            _moving.ExitWriteLock();
        }

        bool Try(Action move)
        {
            try
            {
                move();
                return true;
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                log.Warning("{Cause:l} Until that is mended, its new version is in {Folder:l}", error.Message, _folder);
                return false;
            }
        }
    }

    /// <summary>Removes the folder with all that is in it.</summary>
    public void Clear()
    {
        if (Directory.Exists(_folder))
            Directory.Delete(_folder, recursive: true);
    }

    public void Dispose() => _moving.Dispose();

    private static void Move(string staged, string folder) => Files.MoveOver(staged, Path.Combine(folder, Path.GetFileName(staged)));

    private void PutAway(string file)
    {
        var kept = Path.Combine(Directory.CreateDirectory(_replaced).FullName, Path.GetFileName(file));
        if (!File.Exists(Locate(file)))
            Files.MoveOver(file, kept);
        else if (new FileInfo(file).Length <= MostBytesCopied)
            File.Copy(file, kept, overwrite: true);
    }
}
