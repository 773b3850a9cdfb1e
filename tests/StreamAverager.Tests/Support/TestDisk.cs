using System.Collections.Concurrent;

namespace StreamAverager.Tests;

/// <summary>The disk with its system calls replaced, for a test and all that it starts.</summary>
internal sealed class TestDisk : Disk
{
    private readonly Lock _turn = new();

    public TestDisk() => Current = this;

    /// <summary>Is asked before each write, with the file and the length that it would have, whether there is room.</summary>
    public Func<string, long, bool> HasRoom { get; set; } = (_, _) => true;

    /// <summary>Is called before a file is replaced, and may throw or wait.</summary>
    public Action<string> OnReplace { get; set; } = _ => { };

    /// <summary>Each file that was synced, with the name of the thread that did it.</summary>
    public ConcurrentQueue<(string File, string? Thread)> Syncs { get; } = new();

    /// <summary>Does something between two system calls.</summary>
    public void WhileStill(Action action)
    {
        lock (_turn)
            action();
    }

    public override FileStream Open(string path, FileMode mode, FileShare share, int bufferSize) =>
        new TestFile(this, path, mode, share == FileShare.None ? FileShare.Read : share);

    public override void Move(string from, string to)
    {
        OnReplace(to);
        lock (_turn)
            base.Move(from, to);
    }

    private sealed class TestFile(TestDisk disk, string path, FileMode mode, FileShare share)
        : FileStream(path, mode, FileAccess.Write, share, bufferSize: 0)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            if (!disk.HasRoom(Name, Position + count))
                throw new IOException($"No space left on device : '{Name}'", 28);
            lock (disk._turn)
                base.Write(buffer, offset, count);
        }

        public override void Flush(bool flushToDisk)
        {
            if (flushToDisk)
                disk.Syncs.Enqueue((Path.GetFileName(Name), Thread.CurrentThread.Name));
        }
    }
}
