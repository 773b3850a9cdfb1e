using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>The folder of <c>--state</c>, from which the same graph resumes after a crash.</summary>
internal sealed class StateDirectory : IDisposable
{
    private readonly string _path;
    private readonly RunContext _run;
    private readonly FileStream _lock;
    private BinaryReader? _saved;
    private int _savedVersion;
    private bool _endedCleanly, _isReplaced;

    /// <exception cref="InputException">The folder is in use, or holds state that this graph cannot resume from.</exception>
    public StateDirectory(string folder, RunContext run)
    {
        (_path, _run, _lock) = (Path.Combine(folder, "state.bin"), run, Lock(folder));
        (Keeper, Ledger) = (new StateKeeper(_path, run.Log), new Ledger(Path.Combine(folder, "files.bin")));
        try
        {
            Resumes = File.Exists(_path) && Refusing(ReadHeader);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Whether this graph has run here before, and goes on from there.</summary>
    public bool Resumes { get; }

    public StateKeeper Keeper { get; }

    public Ledger Ledger { get; }

    /// <summary>Whether an earlier part of the run wrote a file.</summary>
    public bool Owns(Node box, string file)
    {
        // Version 1 kept no ledger, and a plug-in may write past it. Then there is only the word of state that has data.
        var isUnknown = _savedVersion == 1 || box.Box is not (IWritesResults or IRecorder);
        if (isUnknown && _saved is not null)
            Ledger.Adopt(file);
        return (isUnknown && _saved is not null) || Ledger.Recognises(file);
    }

    /// <summary>Restores a run that has not begun, or else claims the folder for it.</summary>
    /// <exception cref="InputException">The state cannot be read.</exception>
    public void Attach(GraphRun run)
    {
        if (_saved is not null)
        {
            Refusing(() =>
            {
                NodeState.Restore(run.Nodes, _saved, _savedVersion);
                return true;
            });
            _saved = null;
            WarnOfResuming(run);
        }

        if (_isReplaced)
            OutputFiles.Tell(_run.Log, OutputFile.MoveAside(_path));
        Keeper.Follow(run);
        Keeper.Prime();
        // A file that the run writes before its first save must already count as its own.
        if (!Resumes)
            Keeper.Write();
    }

    public void Dispose()
    {
        _lock.Dispose();
        Keeper.Dispose();
    }

    private static FileStream Lock(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            var path = Path.Combine(folder, "lock");
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (Files.IsFailure(error) || error is ArgumentException)
        {
            throw new InputException(
                $"--state {folder} cannot be used. Each running node needs a writable folder of its own. {error.Message}", error);
        }
    }

    private bool ReadHeader()
    {
        var reader = new BinaryReader(StateFile.Read(_path, out _savedVersion));
        var hasData = reader.ReadBoolean();
        _endedCleanly = _savedVersion > 1 && reader.ReadBoolean();
        // After a crash it still resumes, so that a restart script which passes both flags loses nothing.
        if (_endedCleanly && _run.Overwrite)
        {
            _isReplaced = hasData;
            return false;
        }

        var saved = reader.ReadList(() => (reader.ReadString(), reader.ReadString())).ToDictionary();
        var difference = GraphFingerprint.Difference(saved, GraphFingerprint.Of(_run.Graph));
        // With no data there is nothing to lose, and the user is probably still getting the graph right.
        if (hasData)
            _saved = difference is null ? reader : throw new InvalidDataException($"it belongs to another graph: {difference}");
        return difference is null;
    }

    private bool Refusing(Func<bool> read)
    {
        try
        {
            return read();
        }
        // The checksum was right, so whatever a box makes of bytes that it cannot read is the file's fault.
        catch (Exception error)
        {
            var cause = error is InvalidDataException ? error.Message.TrimEnd('.') : $"it cannot be read ({error.Message})";
            throw new InputException(
                $"{_path} is refused because {cause}. It is untouched. To start afresh, name another folder with --state.", error);
        }
    }

    // It may be the next participant's turn, and the operator may have forgotten.
    private void WarnOfResuming(GraphRun run) => _run.Log.Warning(
        "Resuming from {Path:l}, saved at {Time:yyyy-MM-dd HH:mm:ss} by a run that {Ending:l}. New trials are added to its epochs "
        + "({Epochs:l}). To start afresh, as for another participant, stop now and add --overwrite, or name another --state folder",
        _path,
        File.GetLastWriteTime(_path),
        _savedVersion == 1 ? "may or may not have ended cleanly"
            : _endedCleanly ? "ended cleanly" : "was cut short and did not end cleanly",
        Graph.Keeper.CountsOf(run.Nodes));
}
