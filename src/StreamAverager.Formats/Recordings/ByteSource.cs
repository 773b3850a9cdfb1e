namespace StreamAverager.Formats;

/// <summary>Reads pieces of a file or of packed data by position. Going back in packed data unpacks it again from its start.</summary>
/// <param name="open">Opens the bytes at their start. Called at the first read, and for each new start.</param>
internal sealed class ByteSource(Func<Stream> open) : IDisposable
{
    private const int Step = 64 << 10;

    private Stream? _stream;
    private byte[] _buffer = [];
    private long _position;

    /// <summary>A file, which may be gzipped.</summary>
    public static ByteSource Of(string path, Action<string>? onCut = null) => new(() =>
    {
        var bytes = new InputBytes(path, onCut);
        if (bytes.KnownLength is null)
            return bytes;
        bytes.Dispose();
        return InputBytes.OpenSeekable(path);
    });

    /// <summary>Moves towards a position, and tells how far the bytes reach.</summary>
    public long Reach(long position)
    {
        _stream ??= open();
        if (_stream.CanSeek)
            return position == _position ? position : _position = _stream.Position = Math.Min(position, _stream.Length);
        if (position < _position)
        {
            _stream.Dispose();
            (_stream, _position) = (open(), 0);
        }

        while (_position < position && Take((int)Math.Min(Step, position - _position)).Length > 0)
            continue;
        return _position;
    }

    /// <summary>The bytes from a position on, or fewer where they end. Valid until the next call.</summary>
    public Span<byte> UpTo(long position, int count) => Reach(position) == position ? Take(count) : [];

    /// <summary>The same for bytes that must be there.</summary>
    /// <exception cref="InvalidDataException">They are not.</exception>
    public Span<byte> At(long position, int count) =>
        UpTo(position, count) is var bytes && bytes.Length == count ? bytes : throw new InvalidDataException("it is cut short");

    public void Dispose() => _stream?.Dispose();

    // Memory follows the bytes that really come, and not a size that the file states.
    private Span<byte> Take(int count)
    {
        var filled = 0;
        while (filled < count)
        {
            if (filled == _buffer.Length)
                Array.Resize(ref _buffer, (int)Math.Min(count, Math.Max(Step, 2L * filled)));
            if (ReadSome(_buffer.AsSpan(filled..Math.Min(count, _buffer.Length))) is not (> 0 and var read))
                break;
            filled += read;
        }

        _position += filled;
        return _buffer.AsSpan(0, filled);
    }

    private int ReadSome(Span<byte> bytes)
    {
        try
        {
            return _stream!.Read(bytes);
        }
        catch (Exception error) when (!_stream!.CanSeek && error is IOException or InvalidDataException)
        {
            throw new InvalidDataException("its compressed data is damaged", error);
        }
    }
}
