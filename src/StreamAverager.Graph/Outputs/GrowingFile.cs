using System.Buffers;
using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>What a <see cref="GrowingFile"/> does with a file that is there.</summary>
internal enum Growth { Recording, Table, Log }

/// <summary>
/// Appends to a file on a thread of its own, and syncs it every few seconds. While the disk is busy or refuses, the bytes wait in
/// memory, so none is ever missing from the middle. Any thread may use it.
/// </summary>
internal sealed class GrowingFile : IDisposable
{
    private const int OfflineBytes = 4 << 20, KeptBytes = 16 << 20;
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(2), Pause = TimeSpan.FromSeconds(1);

    private readonly RunContext _run;
    private readonly ILogger _log;
    private readonly Growth _growth;
    private readonly Thread _thread;

    // The gate guards these, and is pulsed whenever one of them changes.
    private readonly object _gate = new();
    private ArrayBufferWriter<byte> _waiting = new(), _writing = new();
    private long _length, _written, _synced, _syncWanted;
    private bool _isClosing;
    private Exception? _failure;

    // These belong to the thread.
    private FileStream? _stream;
    private long _origin, _syncedAt;

    public GrowingFile(RunContext run, string path, Growth growth, ILogger log)
    {
        (_run, Path, _growth, _log, _syncedAt) = (run, path, growth, log, run.Clock.GetTimestamp());
        _thread = new Thread(Run) { IsBackground = true, Name = $"Writer of {System.IO.Path.GetFileName(path)}" };
        _thread.Start();
    }

    public string Path { get; }

    /// <summary>The bytes that have been appended.</summary>
    public long Length => Volatile.Read(ref _length);

    /// <summary>Those of them that are in the file.</summary>
    public long Written => Volatile.Read(ref _written);

    /// <summary>Queues bytes, which reach the file whole or not at all. Offline it waits for a disk that is only slow.</summary>
    public void Append(ReadOnlySpan<byte> bytes)
    {
        lock (_gate)
        {
            while (!_run.IsLive && _failure is null && !_isClosing && _waiting.WrittenCount > OfflineBytes)
                Monitor.Wait(_gate);
            _waiting.Write(bytes);
            _length += bytes.Length;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>Waits until all that has been appended is on the disk. False if that takes too long.</summary>
    public bool TrySync(TimeSpan patience)
    {
        lock (_gate)
        {
            var (wanted, end) = (_syncWanted = _length, Environment.TickCount64 + (long)patience.TotalMilliseconds);
            Monitor.PulseAll(_gate);
            while (_synced < wanted && end - Environment.TickCount64 is > 0 and var left)
                Monitor.Wait(_gate, (int)left);
            return _synced >= wanted;
        }
    }

    /// <summary>Makes a last try, and closes the file.</summary>
    /// <returns>Null if all went well. Otherwise the cause, and the bytes that are not in the file.</returns>
    public (Exception Cause, byte[] Unwritten)? Finish()
    {
        Dispose();
        lock (_gate)
            return _failure is null ? null : (_failure, [.. _writing.WrittenSpan, .. _waiting.WrittenSpan]);
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosing = true;
            Monitor.PulseAll(_gate);
        }

        _thread.Join();
        _stream?.Dispose();
    }

    private void Run()
    {
        for (var isLast = false; !isLast;)
        {
            bool syncs;
            lock (_gate)
            {
                AwaitWork();
                if (_writing.WrittenCount == 0)
                    (_writing, _waiting) = (_waiting, _writing);
                isLast = _isClosing && _waiting.WrittenCount == 0;
                syncs = isLast || _syncWanted > _synced || (_run.IsLive && _run.Clock.GetElapsedTime(_syncedAt) >= SyncInterval);
            }

            var failure = _writing.WrittenCount > 0 || (syncs && _synced < _written) ? TryWrite(syncs) : null;
            lock (_gate)
            {
                (_failure, isLast) = (failure, isLast || (_isClosing && failure is not null && _failure is not null));
                Monitor.PulseAll(_gate);
            }
        }
    }

    private void AwaitWork()
    {
        for (var end = Environment.TickCount64 + (long)Pause.TotalMilliseconds; end - Environment.TickCount64 is > 0 and var left;)
        {
            if (_isClosing || (_failure is null && (_waiting.WrittenCount > 0 || _syncWanted > _synced)))
                return;
            Monitor.Wait(_gate, (int)left);
        }
    }

    private Exception? TryWrite(bool syncs)
    {
        try
        {
            _run.Outputs.WriteAt(Path, file => Write(file, syncs), isStaged: _growth == Growth.Table);
            return null;
        }
        // Not all that a file system refuses comes as an IOException: a file at its largest size does not, for one.
        catch (Exception error)
        {
            _log.Warning(
                "Cannot write {Path:l}: {Cause:l} Free some disk space. The data waits in memory, and this will be tried again",
                Path, error.Message.TrimEnd('.') + ".");
            return error;
        }
    }

    private void Write(string file, bool syncs)
    {
        var stream = _stream?.Name == System.IO.Path.GetFullPath(file) ? _stream : Open(file);
        try
        {
            stream.Position = _origin + _written;
            stream.Write(_writing.WrittenSpan);
        }
        catch (Exception) when (stream.Length > _origin + _written)
        {
            stream.SetLength(_origin + _written);
            throw;
        }

        lock (_gate)
        {
            _written += _writing.WrittenCount;
            _writing = _writing.Capacity > KeptBytes ? new() : _writing;
            _writing.ResetWrittenCount();
        }

        if (!syncs)
            return;
        stream.Flush(flushToDisk: true);
        _syncedAt = _run.Clock.GetTimestamp();
        lock (_gate)
            _synced = _written;
    }

    private FileStream Open(string file)
    {
        if (_stream is not null)
        {
            _stream.Dispose();
            return _stream = Files.OpenToGrow(file, FileMode.Open);
        }

        // Something may have been put there since the file was claimed.
        if (_growth == Growth.Recording && Files.HasContent(file))
            OutputFiles.Tell(_log, OutputFile.MoveAside(file));
        _run.Outputs.NoteBeginning(file, _writing.WrittenSpan);
        _stream = Files.OpenToGrow(file, _growth == Growth.Table ? FileMode.Create : FileMode.OpenOrCreate);
        _origin = _stream.Length;
        return _stream;
    }
}
