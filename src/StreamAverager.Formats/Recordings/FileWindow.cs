using Microsoft.Win32.SafeHandles;

namespace StreamAverager.Formats;

/// <summary>Reads pieces of a binary file in any order, through one buffer.</summary>
internal sealed class FileWindow : IDisposable
{
    private readonly FileStream _file;
    private readonly SafeFileHandle _handle;
    private byte[] _buffer = [];
    private long _start;
    private int _filled;

    public FileWindow(string path)
    {
        (Path, _file) = (path, InputBytes.OpenSeekable(path));
        (Length, _handle) = (_file.Length, _file.SafeFileHandle);
    }

    public string Path { get; }

    /// <summary>The length when the file was opened. What a recorder adds later is not read.</summary>
    public long Length { get; }

    /// <summary>Bytes that lie within <see cref="Length"/>, valid until the next call.</summary>
    /// <param name="position">Where they start.</param>
    /// <param name="count">How many.</param>
    /// <param name="ahead">How many to read at once, if the next calls will want what follows.</param>
    public Span<byte> At(long position, int count, int ahead = 0)
    {
        if (position < _start || position + count > _start + _filled)
        {
            (_start, _filled) = (position, (int)Math.Max(count, Math.Min(ahead, Length - position)));
            if (_buffer.Length < _filled)
                _buffer = new byte[_filled];
            for (var done = 0; done < _filled;)
            {
                var read = RandomAccess.Read(_handle, _buffer.AsSpan(done.._filled), position + done);
                done += read > 0 ? read : throw new InputException($"{Path} became shorter while it was being read.");
            }
        }

        return _buffer.AsSpan((int)(position - _start), count);
    }

    public void Dispose() => _file.Dispose();
}
