using System.Reflection;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace StreamAverager.Formats;

/// <summary>
/// Fields of a MAT-file of version 7.3, which is HDF5. A struct is a group, and each field of a struct array is a list of references.
/// Dimensions are in reverse.
/// </summary>
internal sealed class Hdf5Fields : IMatFields
{
    private const int MostItems = 1 << 20, MostScalarBytes = 1 << 20;

    private readonly string _largeName;
    private readonly NativeFile _file;
    private readonly IH5Group _fields;
    private readonly Dictionary<ulong, MatScalar> _followed = [];
    private int _users = 1;

    /// <param name="path">The file.</param>
    /// <param name="structName">The variable whose fields they are, unless they are variables themselves.</param>
    /// <param name="largeName">The field that may hold samples.</param>
    public Hdf5Fields(string path, string structName, string largeName)
    {
        _largeName = largeName;
        var stream = InputBytes.OpenSeekable(path);
        try
        {
            Hdf5Check.Run(stream);
            _file = Guard(() => H5File.Open(stream));
            _fields = Guard(() => Child(_file, structName)) as IH5Group ?? _file;
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    // The library follows a reference by searching the whole file, which takes minutes for a few hundred events. It knows each
    // object's address, but does not make that public.
    private Dictionary<ulong, IH5Object> Referred =>
        field ??= _file.Group("#refs#").Children().DistinctBy(AddressOf).ToDictionary(AddressOf);

    public MatScalar this[string name] => Guard(() => Child(_fields, name) is IH5Dataset array && (name != _largeName || IsText(array))
        ? ScalarOf(array)
        : MatScalar.None);

    public MatScalar[] Column(string name, string field) => Guard<MatScalar[]>(() =>
        Child(_fields, name) is not IH5Group items || Child(items, field) is not IH5Dataset values ? []
        : values.Type.Class != H5DataTypeClass.Reference ? [ScalarOf(values)]
        : Length(values) > MostItems ? throw new InvalidDataException(Invariant($"'{name}' has more than {MostItems:N0} items"))
        : Array.ConvertAll(values.Read<NativeObjectReference1[]>(), Follow));

    public ISampleStore OpenSamples(int channels) => Guard(() =>
        Child(_fields, _largeName) is NativeDataset { Space.Dimensions: { Length: 2 or 3 } and [.., var rows] } array
            && rows == (ulong)channels
            ? new LargeArray(this, array, channels)
            : throw new InvalidDataException(Invariant($"'{_largeName}' does not hold the samples of {channels} channels")));

    public void Dispose()
    {
        // The store of samples keeps the file open.
        if (--_users == 0)
            _file.Dispose();
    }

    // The library throws plain exceptions of many kinds for a damaged file.
    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InvalidDataException or InputException))
        {
            throw new InvalidDataException(Hdf5Check.Refusal, error);
        }
    }

    private static IH5Object? Child(IH5Group group, string name) => group.LinkExists(name) ? group.Get(name) : null;

    private static double Length(IH5Dataset array) => Hdf5Messages.Product(array.Space.Dimensions.Select(size => (double)size));

    private static bool IsText(IH5Dataset array)
    {
        if (!array.AttributeExists("MATLAB_class"))
            return false;

        // A text of no fixed length would be in a heap, whose sizes are not checked.
        var kind = array.Attribute("MATLAB_class");
        Hdf5Check.Require(kind.Type.Class == H5DataTypeClass.String);
        return kind.Read<string>().TrimEnd('\0') is "char";
    }

    private static MatType TypeOf(IH5DataType type) => (type.Class, type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => MatType.Single,
        (H5DataTypeClass.FloatingPoint, 8) => MatType.Double,
        (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? MatType.Int8 : MatType.UInt8,
        (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? MatType.Int16 : MatType.UInt16,
        (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? MatType.Int32 : MatType.UInt32,
        (H5DataTypeClass.FixedPoint, 8) => type.FixedPoint.IsSigned ? MatType.Int64 : MatType.UInt64,
        _ => throw new InvalidDataException("an array of numbers holds something else"),
    };

    private static MatScalar ScalarOf(IH5Object? item)
    {
        if (item is not IH5Dataset { Type.Class: H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint } array
            || array.AttributeExists("MATLAB_empty") || Length(array) * array.Type.Size is 0 or > MostScalarBytes)
        {
            return MatScalar.None;
        }

        var element = new MatElement(TypeOf(array.Type), array.Read<byte[]>());
        return IsText(array) ? MatScalar.Of(element.ToText()) : MatScalar.Of(element.ToNumbers());
    }

    private static ulong AddressOf(IH5Object item)
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        var reference = typeof(NativeObject).GetProperty("Reference", Any)!.GetValue(item)!;
        return (ulong)reference.GetType().GetProperty("Value", Any)!.GetValue(reference)!;
    }

    // Any number of references may lead to one array.
    private MatScalar Follow(NativeObjectReference1 reference) =>
        Unsafe.BitCast<NativeObjectReference1, ulong>(reference) is var address && _followed.TryGetValue(address, out var known)
            ? known
            : _followed[address] = ScalarOf(Referred[address]);

    private sealed class LargeArray : ISampleStore
    {
        // MATLAB packs an array in tiles, and a row of tiles must stay unpacked until all its samples are read.
        private readonly H5DatasetAccess _access = new(ChunkCache: new SimpleReadingChunkCache(chunkSlotCount: 4096, byteCount: 64 << 20));
        private readonly Hdf5Fields _fields;
        private readonly NativeDataset _array;
        private readonly MatType _type;
        private readonly int _channels;
        private byte[] _bytes = [];

        public LargeArray(Hdf5Fields fields, NativeDataset array, int channels)
        {
            (_fields, _array, _channels, _type, Samples) = (fields, array, channels, TypeOf(array.Type), (long)Length(array) / channels);
            fields._users++;
        }

        public long Samples { get; }

        public void Read(long first, Span<double> rows)
        {
            var sizes = _array.Space.Dimensions;
            while (!rows.IsEmpty)
            {
                var (epoch, at) = Math.DivRem((ulong)first, sizes[^2]);
                var count = (int)Math.Min(sizes[^2] - at, (ulong)(rows.Length / _channels));
                ulong[] starts = [epoch, at, 0], blocks = [1, (ulong)count, (ulong)_channels];
                var length = count * _channels * _array.Type.Size;
                if (_bytes.Length < length)
                    _bytes = new byte[length];
                Guard(() => Fill(new HyperslabSelection(sizes.Length, starts[^sizes.Length..], blocks[^sizes.Length..]), length));
                MatElement.Widen(_type, _bytes.AsSpan(0, length), rows[..(count * _channels)]);
                rows = rows[(count * _channels)..];
                first += count;
            }
        }

        public void Dispose() => _fields.Dispose();

        private int Fill(HyperslabSelection selection, int length)
        {
            _array.Read(_access, _bytes.AsSpan(0, length), selection);
            return length;
        }
    }
}
