using System.Buffers;
using System.Collections.Concurrent;

namespace StreamAverager.Boxes;

/// <summary>
/// Appends blocks of bytes to a new file, off the pipeline's thread. Live, while the disk is busy or refuses, the next block just grows,
/// so no block is ever dropped from the middle of the file.
/// </summary>
internal sealed class BlockAppender : IDisposable
{
    private const int QueuedBlocks = 4;

    private readonly string _path;
    private readonly bool _isLive;
    private readonly ConcurrentQueue<ArrayBufferWriter<byte>> _spares = new();
    private readonly SinkWorker<ArrayBufferWriter<byte>> _worker;

    // These belong to the worker's thread.
    private FileStream? _file;
    private long _wholeLength;

    public BlockAppender(BoxHost host, string path)
    {
        (_path, _isLive) = (path, host.Run.IsLive);
        _worker = new(host, QueuedBlocks, Write, _spares.Enqueue);
    }

    /// <summary>The block that is being filled.</summary>
    public ArrayBufferWriter<byte> Block { get; private set; } = new();

    public void Send()
    {
        if (Block.WrittenCount == 0 || (_isLive && !_worker.IsIdle))
            return;
        _worker.Post(Block);
        Block = _spares.TryDequeue(out var spare) ? spare : new();
        Block.ResetWrittenCount();
    }

    /// <exception cref="IOException">Something could not be written.</exception>
    public void Finish()
    {
        _worker.Post(Block);
        _worker.Finish();
        _file?.Flush(flushToDisk: true);
        Dispose();
    }

    public void Dispose()
    {
        _worker.Dispose();
        _file?.Dispose();
    }

    // Unbuffered, so that all that has been written outlives a killed process.
    private void Write(ArrayBufferWriter<byte> block)
    {
        _file ??= new FileStream(_path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        _file.Position = _wholeLength;
        _file.Write(block.WrittenSpan);
        _wholeLength += block.WrittenCount;
    }
}
