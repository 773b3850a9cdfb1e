namespace StreamAverager.Lsl.Wire;

/// <summary>Buffers a connection, on which lines of text are followed by binary samples.</summary>
internal sealed class WireReader(Stream stream, int capacity = LslLimits.LineBytes)
{
    private byte[] _buffer = new byte[capacity];
    private int _start, _end;

    /// <summary>What has arrived and not been taken.</summary>
    public Span<byte> Buffered => _buffer.AsSpan(_start.._end);

    /// <summary>Waits until <paramref name="count"/> bytes are buffered; false if the connection ends first.</summary>
    public bool TryFill(int count)
    {
        while (_end - _start < count)
        {
            var target = count > _buffer.Length ? new byte[Math.Max(count, 2 * _buffer.Length)] : _buffer;
            if (_start > 0 || target != _buffer)
            {
                Buffered.CopyTo(target);
                (_buffer, _start, _end) = (target, 0, _end - _start);
            }

            var read = stream.Read(_buffer, _end, _buffer.Length - _end);
            if (read == 0)
                return false;
            _end += read;
        }

        return true;
    }

    /// <summary>The next bytes, valid until the next call.</summary>
    public Span<byte> Take(int count)
    {
        if (!TryFill(count))
            throw new LslException("The peer hung up in the middle of a sample.");
        _start += count;
        return _buffer.AsSpan(_start - count, count);
    }

    /// <summary>The next line without its end, or whatever came before the connection closed.</summary>
    public string ReadLine()
    {
        int end;
        while ((end = Buffered.IndexOf((byte)'\n')) < 0 && Buffered.Length <= LslLimits.LineBytes && TryFill(Buffered.Length + 1))
        {
        }

        var length = end < 0 ? Buffered.Length : end + 1;
        return length <= LslLimits.LineBytes
            ? LenientText.Encoding.GetString(Take(length)).TrimEnd('\r', '\n')
            : throw new LslException(Invariant($"The peer sent a line of over {LslLimits.LineBytes} bytes."));
    }

    /// <summary>The <c>Name: value</c> lines up to an empty one.</summary>
    public Dictionary<string, string> ReadHeaders()
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        for (var lines = 0; ReadLine() is { Length: > 0 } line; lines++)
        {
            if (lines == LslLimits.HeaderLines)
                throw new LslException(Invariant($"The peer sent over {LslLimits.HeaderLines} header lines."));
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is [var name, var value])
                headers[name] = value;
        }

        return headers;
    }

    public string ReadDocument()
    {
        while (TryFill(Buffered.Length + 1))
        {
            if (Buffered.Length >= LslLimits.DescriptionBytes)
                throw new LslException(Invariant($"The stream's description is over the limit of {LslLimits.DescriptionBytes >> 20} MB."));
        }

        return LenientText.Encoding.GetString(Take(Buffered.Length));
    }
}
