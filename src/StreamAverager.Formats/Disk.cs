namespace StreamAverager.Formats;

/// <summary>The system calls that saving depends on. A test replaces them to play a full disk, or a file that Windows holds.</summary>
internal class Disk
{
    private static readonly Disk Real = new();
    private static readonly AsyncLocal<Disk?> Replacement = new();

    /// <summary>Setting it affects only the caller, and the threads and tasks that it starts.</summary>
    public static Disk Current
    {
        get => Replacement.Value ?? Real;
        set => Replacement.Value = value;
    }

    public virtual FileStream Open(string path, FileMode mode, FileShare share, int bufferSize) =>
        new(path, mode, FileAccess.Write, share, bufferSize);

    public virtual void Move(string from, string to) => File.Move(from, to, overwrite: true);
}
