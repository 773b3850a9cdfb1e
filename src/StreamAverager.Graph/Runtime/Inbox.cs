using System.Threading.Channels;

namespace StreamAverager.Graph;

/// <summary>A bounded channel read by one dedicated thread. Waiting neither spins, allocates nor uses the thread pool.</summary>
internal sealed class Inbox<T> : IDisposable
{
    private readonly Channel<T> _channel;
    private readonly ManualResetEventSlim _ready = new(false, spinCount: 0);
    private readonly Action _wake;
    private ValueTask<bool>? _wait;

    /// <param name="capacity">How many items may wait.</param>
    /// <param name="dropped">Is given the oldest item when one too many comes. Without it, the writer waits for room.</param>
    public Inbox(int capacity, Action<T>? dropped = null)
    {
        var options = new BoundedChannelOptions(capacity)
        {
            SingleReader = true,
            AllowSynchronousContinuations = true,
            FullMode = dropped is null ? BoundedChannelFullMode.Wait : BoundedChannelFullMode.DropOldest,
        };
        (_channel, _wake) = (Channel.CreateBounded(options, dropped), _ready.Set);
    }

    /// <summary>Whether it is closed and empty.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>False if the inbox is closed.</summary>
    public bool Post(T item)
    {
        while (!_channel.Writer.TryWrite(item))
        {
            if (!_channel.Writer.WaitToWriteAsync().AsTask().GetAwaiter().GetResult())
                return false;
        }

        return true;
    }

    public void Close() => _channel.Writer.TryComplete();

    /// <summary>False if nothing came in time, or <see cref="IsFinished"/>.</summary>
    public bool TryTake(TimeSpan patience, out T item)
    {
        while (!_channel.Reader.TryRead(out item!))
        {
            if (_wait is null)
            {
                _ready.Reset();
#pragma warning disable CA2012 // It is kept across a timeout, and still consumed only once.
                _wait = _channel.Reader.WaitToReadAsync();
#pragma warning restore CA2012
                if (_wait.Value.IsCompleted)
                    _ready.Set();
                else
                    _wait.Value.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(_wake);
            }

            if (!_ready.Wait(patience))
                return false;
            (IsFinished, _wait) = (!_wait.Value.Result, null);
            if (IsFinished)
                return false;
        }

        return true;
    }

    public void Dispose() => _ready.Dispose();
}
