using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// Does a sink's writing on a thread of its own, and tries again while the disk refuses. Live, a full queue loses its oldest item,
/// counted. Offline, it makes the pipeline wait.
/// </summary>
public sealed class SinkWorker<T> : IDisposable
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly BoxHost _host;
    private readonly Action<T> _write;
    private readonly Action<T>? _recycle;
    private readonly int _capacity;
    private readonly Inbox<T> _queue;
    private readonly Thread _thread;
    private readonly ManualResetEventSlim _closing = new();
    private Exception? _failure;
    private long _lost;
    private int _unfinished;
    private volatile bool _isRefused;

    /// <param name="host">The sink.</param>
    /// <param name="capacity">How many items may wait.</param>
    /// <param name="write">Writes one item. If it throws, it must leave the file fit for another try.</param>
    /// <param name="recycle">Takes back an item that has been written or lost, on either thread.</param>
    public SinkWorker(BoxHost host, int capacity, Action<T> write, Action<T>? recycle = null)
    {
        (_host, _capacity, _write, _recycle) = (host, capacity, write, recycle);
        _queue = new Inbox<T>(capacity, host.Run.IsLive ? Overflow : null);
        _thread = new Thread(Run) { IsBackground = true, Name = $"Writer of {host.Plan.Name}", Priority = ThreadPriority.BelowNormal };
        _thread.Start();
    }

    /// <summary>The items that were never written.</summary>
    public long Lost => Interlocked.Read(ref _lost);

    /// <summary>Whether nothing is queued or being written.</summary>
    public bool IsIdle => Volatile.Read(ref _unfinished) == 0;

    /// <summary>Queues an item.</summary>
    public void Post(T item)
    {
        // A run that is catching up with its session is a replay, which can wait.
        while (_host.Run.IsMuted && !_isRefused && Volatile.Read(ref _unfinished) >= _capacity)
            Thread.Sleep(1);
        Interlocked.Increment(ref _unfinished);
        _queue.Post(item);
    }

    /// <summary>Writes what is queued, with one last try each.</summary>
    /// <exception cref="IOException">Something could not be written.</exception>
    public void Finish()
    {
        Dispose();
        if (_failure is not null)
            throw new IOException(Invariant($"{Lost} results could not be written. {_failure.Message}"), _failure);
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        if (!_thread.IsAlive)
            return;
        _closing.Set();
        _queue.Close();
        _thread.Join();
        _closing.Dispose();
    }

    private void Overflow(T item)
    {
        _host.Log.Warning("The disk is not keeping up: {Lost} results were not written", Interlocked.Increment(ref _lost));
        Done(item);
    }

    private void Run()
    {
        while (_queue.TryTake(Timeout.InfiniteTimeSpan, out var item))
        {
            while (_isRefused = !TryWrite(item))
                _closing.Wait(RetryPause);
            Done(item);
        }
    }

    private bool TryWrite(T item)
    {
        // A write that began before the end gets a last try too, in which the sink may turn to another place.
        var isLastTry = _closing.IsSet;
        try
        {
            _write(item);
        }
        catch (Exception error) when (Files.IsFailure(error) && _host.Run.IsLive && !isLastTry)
        {
            _host.Log.Warning("Cannot write: {Cause:l} Averaging goes on, and this will be tried again", error.Message.TrimEnd('.') + ".");
            return false;
        }
        catch (Exception error)
        {
            _failure ??= error;
            Interlocked.Increment(ref _lost);
        }

        return true;
    }

    private void Done(T item)
    {
        _recycle?.Invoke(item);
        Interlocked.Decrement(ref _unfinished);
    }
}
