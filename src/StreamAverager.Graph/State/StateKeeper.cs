using System.Diagnostics;
using Serilog;

namespace StreamAverager.Graph;

/// <summary>
/// Saves a run's averages and counters while it lasts. A pipeline only copies its state to memory; the checksum and the disk are another
/// thread's work.
/// </summary>
internal sealed class StateKeeper(string path, ILogger log) : IDisposable
{
    // With the time that writing takes, this keeps the file less than a second old.
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(400);

    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<Pipeline, PipelineSnapshot> _snapshots = [];
    private Dictionary<string, string> _fingerprint = [];
    private bool _isStale, _hasEnded;

    /// <summary>Saves this run from now on.</summary>
    public void Follow(GraphRun run)
    {
        _turn.Wait();
        Forget();
        (_fingerprint, _isStale) = (GraphFingerprint.Of(run.Context.Graph), true);
        foreach (var pipeline in run.Pipelines)
            _snapshots[pipeline] = new PipelineSnapshot();
        _turn.Release();
    }

    /// <summary>Copies the state of a run that has not begun.</summary>
    public void Prime()
    {
        foreach (var (pipeline, snapshot) in _snapshots)
            snapshot.Refresh(pipeline.Nodes);
    }

    /// <summary>Saves at once, then whenever something has changed, and once more when the run has ended.</summary>
    public async Task KeepAsync(Task running)
    {
        for (var pause = TimeSpan.Zero; await Task.WhenAny(running, Task.Delay(pause)) != running;)
        {
            var watch = Stopwatch.StartNew();
            await SaveAsync();
            if (watch.Elapsed > 2 * Interval)
                log.Warning("Saving the state took {Seconds:0.0} s, so a crash could lose more than a second", watch.Elapsed.TotalSeconds);
            pause = watch.Elapsed > Interval / 2 ? watch.Elapsed : Interval - watch.Elapsed;
        }

        await SaveAsync(hasEnded: true);
    }

    public async Task SaveAsync(bool hasEnded = false)
    {
        await _turn.WaitAsync();
        try
        {
            (_isStale, _hasEnded) = (_isStale || hasEnded, _hasEnded || hasEnded);
            foreach (var (pipeline, snapshot) in _snapshots)
                _isStale |= await pipeline.InvokeAsync(snapshot.Refresh);
            if (_isStale && _snapshots.Count > 0 && _snapshots.Values.All(snapshot => !snapshot.Bytes.IsEmpty))
                Write();
        }
        // Whatever went wrong here, even in a plug-in's Save, averaging is worth more than its backup.
        catch (Exception error)
        {
            log.Warning("Cannot save the state: {Cause:l}. Averaging goes on, and this will be tried again", error.Message.TrimEnd('.'));
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Writes what has been copied.</summary>
    public void Write()
    {
        using var header = new MemoryStream();
        using var writer = new BinaryWriter(header);
        writer.Write(_snapshots.Values.Any(snapshot => snapshot.HasData));
        writer.Write(_hasEnded);
        writer.WriteList(_fingerprint, box =>
        {
            writer.Write(box.Key);
            writer.Write(box.Value);
        });
        StateFile.Write(path, [header.ToArray(), .. _snapshots.Values.Select(snapshot => snapshot.Bytes)]);
        _isStale = false;
    }

    public void Dispose()
    {
        Forget();
        _turn.Dispose();
    }

    private void Forget()
    {
        foreach (var snapshot in _snapshots.Values)
            snapshot.Dispose();
        _snapshots.Clear();
    }
}
