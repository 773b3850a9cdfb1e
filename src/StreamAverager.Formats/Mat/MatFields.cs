using System.Buffers.Binary;
using System.IO.Compression;

namespace StreamAverager.Formats;

/// <summary>
/// Fields of a level 5 MAT-file, found in one pass. Only those that are wanted are kept, and the large one stays in the file.
/// </summary>
internal sealed class MatFields : IMatFields
{
    private const int MostNameBytes = 1 << 20;

    private readonly Dictionary<string, MatArray> _fields = [];
    private readonly string _structName, _largeName;
    private readonly string[] _wanted;
    private (Func<ByteSource> Open, long Position, MatType Type, long Bytes, double Rows)? _large;
    private MatScalar _largeAsText = MatScalar.None;
    private long _kept;

    /// <param name="path">The file.</param>
    /// <param name="structName">The variable whose fields they are, unless they are variables themselves.</param>
    /// <param name="largeName">The field that may hold samples.</param>
    /// <param name="wanted">The others.</param>
    public MatFields(string path, string structName, string largeName, params string[] wanted)
    {
        (_structName, _largeName, _wanted) = (structName, largeName, wanted);
        foreach (var (open, position) in Variables(path))
        {
            using var bytes = open();
            var at = position;
            var (name, kind, _) = Head(bytes, ref at);
            if (name == _structName && kind == MatClass.Struct)
                TakeFields(open, bytes, at);
            else
                Take(name, open, bytes, position);
        }
    }

    public MatScalar this[string name] => name == _largeName ? _largeAsText : ScalarOf(_fields.GetValueOrDefault(name, MatArray.Empty));

    /// <summary>The names of a file's variables.</summary>
    public static IEnumerable<string> NamesIn(string path) => Variables(path).Select(variable =>
    {
        using var bytes = variable.Open();
        return Head(bytes, ref variable.Position).Name;
    });

    public MatScalar[] Column(string name, string field) =>
        [.. _fields.GetValueOrDefault(name, MatArray.Empty).Structs().Select(item => ScalarOf(item[field]))];

    public ISampleStore OpenSamples(int channels) => _large is var (open, position, type, bytes, rows) && rows == channels
        ? new MatSamples(open(), position, type, channels, bytes / MatElement.WidthOf(type) / channels)
        : throw new InvalidDataException(Invariant($"'{_largeName}' does not hold the samples of {channels} channels"));

    public void Dispose() { }

    private static MatScalar ScalarOf(MatArray array) =>
        (array.Cells() is [var first, ..] ? first : array) is var item && item.IsNumeric
            ? MatScalar.Of(item.Numbers())
            : MatScalar.Of(item.Text());

    /// <summary>Each variable's bytes, unpacked, and where its array starts in them.</summary>
    private static IEnumerable<(Func<ByteSource> Open, long Position)> Variables(string path)
    {
        using var file = ByteSource.Of(path);
        MatFile.CheckHeader(file.UpTo(0, MatFile.HeaderLength));
        for (long position = MatFile.HeaderLength; file.Reach(position + 1) > position;)
        {
            var (type, start, length) = Tag(file, position);
            if (file.Reach(start + length) < start + length)
                throw new InvalidDataException("it is cut short");
            yield return type == MatType.Compressed
                ? (() => new ByteSource(() => Unpack(path, start)), 0)
                : (() => ByteSource.Of(path), position);
            position = type == MatType.Compressed ? start + length : MatElement.Padded(start + length);
        }
    }

    private static BufferedStream Unpack(string path, long start)
    {
        var file = InputBytes.OpenSeekable(path);
        file.Position = start;
        return new BufferedStream(new ZLibStream(file, CompressionMode.Decompress));
    }

    // Up to four bytes may share a tag with their length, so the second half is not read before that is known.
    private static (MatType Type, long Start, long Length) Tag(ByteSource bytes, long position) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes.At(position, 4)) is var first && first >> 16 > 0
            ? ((MatType)(first & 0xFFFF), position + 4, Math.Min(first >> 16, 4))
            : ((MatType)first, position + MatElement.TagLength, BinaryPrimitives.ReadUInt32LittleEndian(bytes.At(position + 4, 4)));

    private static MatElement Next(ByteSource bytes, ref long position)
    {
        var (type, start, length) = Tag(bytes, position);
        position = MatElement.Padded(start + length);
        return length <= MostNameBytes
            ? new(type, bytes.At(start, (int)length).ToArray())
            : throw new InvalidDataException("it is damaged");
    }

    /// <summary>Reads the head of an array, and moves on to its content.</summary>
    private static (string Name, MatClass Kind, double Rows) Head(ByteSource bytes, ref long position)
    {
        (var type, position, var length) = Tag(bytes, position);
        if (type != MatType.Matrix)
            throw new InvalidDataException("a variable is not an array");
        var kind = length > 0 && Next(bytes, ref position).ToNumbers() is [var flags, _] ? (MatClass)((long)flags & 0xFF) : 0;

        // Objects have a head of their own, and nothing here needs them.
        if (kind is 0 or > MatClass.UInt64)
            return ("", 0, 0);
        var rows = Next(bytes, ref position).ToNumbers().FirstOrDefault();
        return (Next(bytes, ref position).ToText(), kind, rows);
    }

    private void TakeFields(Func<ByteSource> open, ByteSource bytes, long position)
    {
        foreach (var name in MatArray.FieldNames(Next(bytes, ref position), Next(bytes, ref position)))
            position = Take(name, open, bytes, position);
    }

    /// <summary>Keeps an array if it is wanted, and tells where it ends.</summary>
    private long Take(string name, Func<ByteSource> open, ByteSource bytes, long position)
    {
        if (name == _largeName)
            return TakeLarge(open, bytes, position);
        var (type, start, length) = Tag(bytes, position);
        if (_wanted.Contains(name))
        {
            _fields[name] = (_kept += length) <= MatFile.MostBytes
                ? new MatArray(new MatElement(type, bytes.At(start, (int)length).ToArray()), name)
                : throw new InvalidDataException(Invariant($"it claims more than {MatFile.MostBytes >> 20} MB besides its samples"));
        }

        return MatElement.Padded(start + length);
    }

    private long TakeLarge(Func<ByteSource> open, ByteSource bytes, long position)
    {
        var (_, kind, rows) = Head(bytes, ref position);
        if (kind == MatClass.Char)
        {
            _largeAsText = MatScalar.Of(Next(bytes, ref position).ToText());
        }
        else if (kind >= MatClass.Double)
        {
            var (type, start, length) = Tag(bytes, position);
            (_large, position) = ((open, start, type, length, rows), MatElement.Padded(start + length));
        }

        return position;
    }
}
