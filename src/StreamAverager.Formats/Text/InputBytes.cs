using System.IO.Compression;

namespace StreamAverager.Formats;

/// <summary>A file's bytes from front to back, unpacked if they are gzipped.</summary>
internal sealed class InputBytes : Stream
{
    private readonly string _path;
    private readonly Action<string>? _onCut;
    private readonly FileStream _file;
    private readonly Stream _bytes;
    private readonly long _fileLength;
    private long _position;

    /// <param name="path">The file.</param>
    /// <param name="onCut">Told when a gzip file ends early. Without it, that is a mistake.</param>
    public InputBytes(string path, Action<string>? onCut = null)
    {
        (_path, _onCut, _file) = (path, onCut, OpenSeekable(path));
        var isZipped = _file.ReadByte() == 0x1F && _file.ReadByte() == 0x8B;
        (_file.Position, _fileLength) = (0, _file.Length);
        _bytes = isZipped ? new BufferedStream(new GZipStream(_file, CompressionMode.Decompress), 64 << 10) : _file;
    }

    /// <summary>How many bytes there are; null for a gzip file, which tells only by ending.</summary>
    public long? KnownLength => _bytes == _file ? _fileLength : null;

    /// <summary>How far through the file the reading is, from 0 to 1.</summary>
    public double Fraction => (double)_file.Position / Math.Max(_fileLength, 1);

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    /// <summary>Opens a file that will be read more than once, or out of order.</summary>
    public static FileStream OpenSeekable(string path)
    {
        var file = Files.OpenInput(path);
        if (file.CanSeek)
            return file;
        file.Dispose();
        throw new InputException($"{path} is a pipe or a device. Save it as a file first.");
    }

    /// <summary>The first bytes of a file, or all of a shorter one.</summary>
    public static byte[] StartOf(string path, int count)
    {
        using var input = new InputBytes(path, onCut: _ => { });
        var start = new byte[count];
        return start[..input.ReadAtLeast(start, count, throwOnEndOfStream: false)];
    }

    /// <summary>Moves forward. False if the bytes end before that position.</summary>
    public bool SkipTo(long position)
    {
        if (KnownLength is { } length)
            return (_position = _file.Position = Math.Min(position, length)) == position;

        Span<byte> skipped = stackalloc byte[4096];
        while (_position < position)
        {
            if (Read(skipped[..(int)Math.Min(skipped.Length, position - _position)]) == 0)
                return false;
        }

        return true;
    }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            var count = _bytes.Read(buffer);
            _position += count;
            return count;
        }
        catch (InvalidDataException error)
        {
            // Only its wording tells a cut from a wrong checksum. Directory.Build.props makes the runtime report cuts at all.
            if (_onCut is null || !error.Message.Contains("truncated", StringComparison.OrdinalIgnoreCase))
                throw new InputException($"{_path} is a damaged or incomplete gzip file. Copy it again from its source.", error);
            _onCut($"{_path} is a gzip file that was cut short. What comes before the cut is read.");
            return 0;
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int ReadByte()
    {
        byte value = 0;
        return Read(new Span<byte>(ref value)) == 0 ? -1 : value;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _bytes.Dispose();
        base.Dispose(disposing);
    }
}
