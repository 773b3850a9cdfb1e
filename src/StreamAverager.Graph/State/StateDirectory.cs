using System.Diagnostics;
using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// Keeps a run's averages and counters in a folder, so that the same graph resumes after a crash. A pipeline only copies its state to
/// memory; the checksum and the disk are another thread's work.
/// </summary>
internal sealed class StateDirectory : IDisposable
{
    // With the time that writing takes, this keeps the file less than a second old.
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(400);

    private readonly string _path;
    private readonly Dictionary<string, string> _fingerprint;
    private readonly ILogger _log;
    private readonly FileStream _lock;
    private readonly Dictionary<Pipeline, PipelineSnapshot> _snapshots = [];
    private BinaryReader? _saved;
    private int _savedVersion;
    private bool _isStale;

    /// <exception cref="InputException">The folder is in use, or holds state that this graph cannot resume from.</exception>
    public StateDirectory(string folder, GraphPlan graph, ILogger log)
    {
        (_path, _fingerprint, _log) = (Path.Combine(folder, "state.bin"), GraphFingerprint.Of(graph), log);
        _lock = Lock(folder);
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

    /// <summary>Whether this graph has run here before.</summary>
    public bool Resumes { get; }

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
            _log.Information("Resuming from {Path:l}, saved at {Time:yyyy-MM-dd HH:mm:ss}", _path, File.GetLastWriteTime(_path));
        }

        foreach (var pipeline in run.Pipelines)
            (_snapshots[pipeline] = new PipelineSnapshot()).Refresh(pipeline.Nodes);
        // A file that the run writes before its first save must already count as its own.
        if (!Resumes)
            Write();
    }

    /// <summary>Saves whenever something has changed, and once more when the run has ended.</summary>
    public async Task KeepAsync(Task running)
    {
        for (var pause = Interval; await Task.WhenAny(running, Task.Delay(pause)) != running;)
        {
            var watch = Stopwatch.StartNew();
            await SaveAsync();
            if (watch.Elapsed > 2 * Interval)
                _log.Warning("Saving the state took {Seconds:0.0} s, so a crash could lose more than a second", watch.Elapsed.TotalSeconds);
            pause = watch.Elapsed > Interval / 2 ? watch.Elapsed : Interval - watch.Elapsed;
        }

        await SaveAsync();
    }

    public void Dispose()
    {
        _lock.Dispose();
        foreach (var snapshot in _snapshots.Values)
            snapshot.Dispose();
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
        var saved = reader.ReadList(() => (reader.ReadString(), reader.ReadString())).ToDictionary();
        var difference = GraphFingerprint.Difference(saved, _fingerprint);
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

    private async Task SaveAsync()
    {
        try
        {
            foreach (var (pipeline, snapshot) in _snapshots)
                _isStale |= await pipeline.InvokeAsync(snapshot.Refresh);
            if (_isStale)
                Write();
            _isStale = false;
        }
        // Whatever went wrong here, even in a plug-in's Save, averaging is worth more than its backup.
        catch (Exception error)
        {
            _log.Warning("Cannot save the state: {Cause:l}. Averaging goes on, and this will be tried again", error.Message.TrimEnd('.'));
        }
    }

    private void Write()
    {
        using var header = new MemoryStream();
        using var writer = new BinaryWriter(header);
        writer.Write(_snapshots.Values.Any(snapshot => snapshot.HasData));
        writer.WriteList(_fingerprint, box =>
        {
            writer.Write(box.Key);
            writer.Write(box.Value);
        });
        StateFile.Write(_path, [header.ToArray(), .. _snapshots.Values.Select(snapshot => snapshot.Bytes)]);
    }
}
