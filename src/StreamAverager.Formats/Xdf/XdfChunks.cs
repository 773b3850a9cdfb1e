using System.Buffers.Binary;

namespace StreamAverager.Formats;

/// <summary>The kinds of chunk in XDF 1.0.</summary>
internal enum XdfTag : ushort
{
    FileHeader = 1,
    StreamHeader = 2,
    Samples = 3,
    ClockOffset = 4,
    Boundary = 5,
    StreamFooter = 6,

    /// <summary>Our own, which other readers skip: when the stream's next chunk of samples came in.</summary>
    Arrival = 0x4153,
}

/// <summary>Walks through the chunks of an XDF file, packed or not. After damage it carries on at the next boundary chunk.</summary>
internal sealed class XdfChunks : IDisposable
{
    private readonly string _path;
    private readonly ReadReport _report;
    private readonly InputBytes _bytes;
    private byte[] _buffer = new byte[256];

    public XdfChunks(string path, ReadReport report, long from = 0)
    {
        (_path, _report, _bytes) = (path, report, new InputBytes(path, report.Warn));
        End = Math.Max(from, Magic.Length);
    }

    public static ReadOnlySpan<byte> Magic => "XDF:"u8;

    /// <summary>The content of a boundary chunk.</summary>
    public static ReadOnlySpan<byte> Boundary =>
        [0x43, 0xA5, 0x46, 0xDC, 0xCB, 0xF5, 0x41, 0x0F, 0xB3, 0x0E, 0xD5, 0x46, 0x73, 0x83, 0xCB, 0xE4];

    public XdfTag Tag { get; private set; }

    /// <summary>The stream that the current chunk belongs to, if it is of a kind that has one.</summary>
    public uint? StreamId { get; private set; }

    /// <summary>The byte at which the current chunk starts.</summary>
    public long Start { get; private set; }

    public long End { get; private set; }

    /// <summary>How many bytes of the current chunk have not been taken.</summary>
    public long Left => End - _bytes.Position;

    public double Fraction => _bytes.Fraction;

    /// <summary>Moves to the next chunk. Only <see cref="Finish"/> tells whether a packed file holds all of it.</summary>
    public bool MoveNext()
    {
        while (_bytes.SkipTo(End) && _bytes.ReadByte() is >= 0 and var width)
        {
            (Start, End) = (_bytes.Position - 1, long.MaxValue);
            try
            {
                var length = Number(width);
                End = length >= sizeof(ushort) && length <= (_bytes.KnownLength ?? (1L << 60)) - _bytes.Position
                    ? _bytes.Position + length
                    : throw new InvalidDataException();
                Tag = (XdfTag)BinaryPrimitives.ReadUInt16LittleEndian(Take(sizeof(ushort)));
                var hasStream = Tag is XdfTag.StreamHeader or XdfTag.Samples or XdfTag.ClockOffset or XdfTag.StreamFooter
                    or XdfTag.Arrival;
                StreamId = hasStream ? BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint))) : null;
                return true;
            }
            catch (InvalidDataException)
            {
                if (!PassBoundary())
                    return WarnOfCut();
                _report.Warn(Invariant($"{_path} is damaged from byte {Start} to byte {End}. What lies between is left out."));
            }
        }

        return false;
    }

    /// <summary>Passes over the rest of the chunk. False, with a warning, if the file ends within it.</summary>
    public bool Finish() => _bytes.SkipTo(End) || WarnOfCut();

    /// <summary>The next bytes of the chunk, valid until the next call.</summary>
    /// <exception cref="InvalidDataException">The chunk or the file has fewer, or they are more than <paramref name="most"/>.</exception>
    public ReadOnlySpan<byte> Take(long count, int most = int.MaxValue)
    {
        if (count < 0 || count > Math.Min(Left, most))
            throw new InvalidDataException();
        if (_buffer.Length < count)
            _buffer = new byte[count];
        var taken = _buffer.AsSpan(0, (int)count);
        return _bytes.ReadAtLeast(taken, taken.Length, throwOnEndOfStream: false) == count ? taken : throw new InvalidDataException();
    }

    /// <summary>A count or length, which is written as its own width in bytes and then its value.</summary>
    public long TakeCount() => Number(Take(1)[0]);

    public double TakeDouble() => BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double)));

    /// <summary>The stamp in front of a sample; null where it is left out for being one period after the last.</summary>
    public double? TakeStamp() => Take(1)[0] switch { 0 => null, sizeof(double) => TakeDouble(), _ => throw new InvalidDataException() };

    public void Dispose() => _bytes.Dispose();

    private long Number(int width) => width switch
    {
        1 => Take(1)[0],
        4 => BinaryPrimitives.ReadUInt32LittleEndian(Take(4)),
        8 => BinaryPrimitives.ReadInt64LittleEndian(Take(8)),
        _ => throw new InvalidDataException(),
    };

    private bool PassBoundary()
    {
        for (var matched = 0; matched < Boundary.Length;)
        {
            if (_bytes.ReadByte() is not (>= 0 and var next))
                return false;
            matched = next == Boundary[matched] ? matched + 1 : next == Boundary[0] ? 1 : 0;
        }

        End = _bytes.Position;
        return true;
    }

    private bool WarnOfCut()
    {
        _report.Warn(Invariant($"{_path} is cut short or damaged in the chunk at byte {Start}. Every complete chunk before it is read."));
        return false;
    }
}
