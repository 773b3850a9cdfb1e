using System.Reflection;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Decides whether a run may have a folder as its session, and holds the folder for it. A refusal changes nothing.</summary>
internal sealed class Admission : IDisposable
{
    private const string GoOn = "To add trials to it, use --continue.";
    private const string Afresh = "For another participant, name a new folder with --session.";

    // After longer than this, the one in the chair is more likely to be the next participant.
    private static readonly TimeSpan LongestBreak = TimeSpan.FromHours(1);

    private readonly SessionFolder _folder;
    private readonly RunContext _run;
    private readonly List<string> _made = [];
    private FileStream? _lock;

    /// <exception cref="InputException">It may not.</exception>
    public Admission(SessionFolder folder, RunContext run, bool continues)
    {
        (_folder, _run, Graph) = (folder, run, run.Graph);
        try
        {
            CheckFolder();
            Resumes = SessionFolder.IsAt(folder.Path);
            if (Resumes)
                CheckEnd(folder.Read(), continues);
            Lock();
            Record = SessionFolder.IsAt(folder.Path) ? Resume(folder.Read(), continues) : Begin();
            Record = Record with { ProgramVersion = ProgramVersion };
        }
        catch (Exception error)
        {
            Withdraw();
            if (Files.IsFailure(error) || error is ArgumentException)
                throw Unusable(error);
            throw;
        }
    }

    /// <summary>Whether the folder was a session already.</summary>
    public bool Resumes { get; }

    /// <summary>The record to go on with.</summary>
    public SessionRecord Record { get; }

    /// <summary>The graph with the session's changes.</summary>
    public GraphPlan Graph { get; private set; }

    /// <summary>Whether an earlier try ended at its first connection, with no trial, so that this one begins again.</summary>
    public bool StartsOver { get; private set; }

    private static string ProgramVersion =>
        typeof(Admission).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+')[0] ?? "";

    private string LockFile => Path.Combine(_folder[SessionFolder.StateName], "lock");

    public InputException Unusable(Exception cause) => new(
        $"--session {_folder.Path} cannot be written. {cause.Message.TrimEnd('.')}. "
        + "Free some disk space, mend the folder's permissions, or name another folder.",
        cause);

    /// <summary>Gives the folder up, and removes it if it was made for a session that did not begin.</summary>
    public void Withdraw()
    {
        Dispose();
        if (SessionFolder.IsAt(_folder.Path) || _made is [])
            return;
        try
        {
            File.Delete(LockFile);
            _made.Where(Directory.Exists).ToList().ForEach(Directory.Delete);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            // An empty folder does no harm.
        }
    }

    public void Dispose() => _lock?.Dispose();

    private static string Words(DateTimeOffset time) => Invariant($"{time.ToLocalTime():yyyy-MM-dd HH:mm}");

    private void CheckFolder()
    {
        if (File.Exists(_folder.Path))
            throw new InputException($"--session {_folder.Path} is a file. Name a folder.");
        if (SessionFolder.IsAt(_folder.Path) || !Directory.Exists(_folder.Path))
            return;

        var names = Directory.EnumerateFileSystemEntries(_folder.Path).Select(entry => Path.GetFileName(entry))
            .Where(name => name is not (['.', ..] or "lost+found" or "desktop.ini" or "Thumbs.db" or SessionFolder.RecordName + ".partial"))
            .Where(name => name is not SessionFolder.StateName || Directory.GetFileSystemEntries(_folder[name]).Except([LockFile]).Any())
            .Order().ToList();
        if (names.Count > 0)
        {
            throw new InputException(
                $"{_folder.Path} is not a session: it holds {Spelling.List(names)}, and no {SessionFolder.RecordName}. "
                + "Nothing was changed. Name a new or empty folder with --session.");
        }
    }

    private void CheckEnd(SessionRecord record, bool continues)
    {
        if (!_run.IsLive)
            throw new InputException($"{_folder.Path} is a session already, and --input would add to it. Name a new folder.");
        if (record.End is { } end && !continues)
            throw new InputException($"The session {_folder.Path} was finished at {Words(end)}. {GoOn} {Afresh}");
    }

    private void Lock()
    {
        for (var folder = Path.GetFullPath(_folder[SessionFolder.StateName]); !Path.Exists(folder); folder = Path.GetDirectoryName(folder)!)
            _made.Add(Path.GetDirectoryName(folder) is null ? throw new DirectoryNotFoundException($"There is no drive {folder}") : folder);
        Files.CreateFolderOf(LockFile);
        try
        {
            _lock = new FileStream(LockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, bufferSize: 0);
        }
        catch (IOException error) when (OutputFiles.IsLocked(error))
        {
            _made.Clear();
            throw new InputException($"The session {_folder.Path} is running in another node. Stop that one first. {Afresh}", error);
        }
    }

    private SessionRecord Begin() => new(
        SessionRecord.FormatName, SessionRecord.CurrentVersion, _folder.Name, Session.Now(_run), null, "", [], [], [], [],
        GraphFingerprint.Of(Graph));

    private SessionRecord Resume(SessionRecord record, bool continues)
    {
        CheckEnd(record, continues);
        if (StartsOver = record.Boxes is null)
            return Begin();

        var last = _folder.Parts.Select(part => part.Path).DefaultIfEmpty(_folder[SessionFolder.RecordName]).Max(File.GetLastWriteTimeUtc);
        if (record.End is null && !continues && _run.Clock.GetUtcNow() - last > LongestBreak)
        {
            throw new InputException(
                $"The session {_folder.Path} was cut short at {Words(last)}, over an hour ago. {GoOn} {Afresh}");
        }

        if (_folder.MissingParts(record).FirstOrDefault() is { } missing)
            throw new InputException($"{missing} is missing, so the session cannot go on without losing trials. Put it back. {Afresh}");

        // The graph may be the one that the session began with, or its own copy with the changes in it.
        var given = GraphFingerprint.Of(Graph);
        if (GraphFingerprint.Difference(record.Boxes!, given) is { } difference && !IsOwnCopy(given, record))
        {
            throw new InputException(
                $"The session {_folder.Path} has other settings: {difference}. Nothing was changed. "
                + $"Resume it with {_folder[SessionFolder.GraphName]}, and change settings in the monitor. {Afresh}");
        }

        Graph = record.Changes is [] ? Graph : Graph.With(record.Changes.SelectMany(change => change.Set));
        return record;
    }

    private static bool IsOwnCopy(Dictionary<string, string> given, SessionRecord record) =>
        record.Changes is [.., { Boxes: var now }] && GraphFingerprint.Difference(now, given) is null;
}
