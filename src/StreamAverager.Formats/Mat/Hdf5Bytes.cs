using System.Buffers.Binary;

namespace StreamAverager.Formats;

/// <summary>Steps through one structure of an HDF5 file. Going past its end throws <see cref="InvalidDataException"/>.</summary>
internal sealed class Hdf5Bytes(ReadOnlyMemory<byte> bytes)
{
    private ReadOnlyMemory<byte> _rest = bytes;

    public int Left => _rest.Length;

    /// <summary>A whole number of up to eight bytes.</summary>
    public ulong Number(int width)
    {
        Span<byte> wide = stackalloc byte[sizeof(ulong)];
        Take(width).Span.CopyTo(wide);
        return BinaryPrimitives.ReadUInt64LittleEndian(wide);
    }

    /// <summary>The next bytes. Their count is a double so that no product of claimed sizes can overflow.</summary>
    public ReadOnlyMemory<byte> Take(double count)
    {
        Hdf5Check.Require(count <= Left);
        var taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }

    public Hdf5Bytes Skip(double count)
    {
        Take(count);
        return this;
    }

    /// <summary>Steps over a name that ends in a zero, and perhaps in more of them up to a multiple of eight.</summary>
    public Hdf5Bytes SkipName(bool isPadded)
    {
        var length = _rest.Span.IndexOf((byte)0) + 1;
        Hdf5Check.Require(length > 0);
        return Skip(length).SkipPadding(isPadded ? (ulong)length : 0);
    }

    /// <summary>Steps over what fills a part of some length up to a multiple of eight.</summary>
    public Hdf5Bytes SkipPadding(ulong length) => Skip((8 - (length % 8)) % 8);
}
