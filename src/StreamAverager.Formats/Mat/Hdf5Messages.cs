using static StreamAverager.Formats.Hdf5Check;

namespace StreamAverager.Formats;

/// <summary>Checks the messages of an HDF5 object that point nowhere else: each must hold all that it claims to.</summary>
internal static class Hdf5Messages
{
    public const ulong Nowhere = ulong.MaxValue;

    private const int MostDepth = 8;

    /// <summary>The sizes of a dataspace.</summary>
    public static double[] Sizes(Hdf5Bytes message)
    {
        var (version, rank, flags) = (message.Number(1), (int)message.Number(1), message.Number(1));
        Require(flags <= 1);
        message.Skip(version == 1 ? 5 : 1);
        double[] sizes = [.. Enumerable.Range(0, rank).Select(_ => (double)message.Number(8))];
        message.Skip(flags == 1 ? 8 * rank : 0);
        return sizes;
    }

    /// <summary>The bytes of one item of a datatype.</summary>
    public static double Width(Hdf5Bytes message, int depth = 0)
    {
        const ulong Whole = 0, Real = 1, Text = 3, Compound = 6, Reference = 7, List = 9;
        var (version, kind) = Math.DivRem(message.Number(1), 16);
        var (members, width) = (message.Number(3) & 0xFFFF, message.Number(4));
        Require(depth < MostDepth && width <= ushort.MaxValue && kind is Whole or Real or Text or Compound or Reference or List);
        message.Skip(kind switch { Whole => 4, Real => 12, _ => 0 });
        if (kind == List)
            Width(message, depth + 1);

        // A complex number is a compound. Each member has a name, a place and a type.
        for (; kind == Compound && members > 0; members--)
            Width(message.SkipName(isPadded: version < 3).Skip(version switch { 1 => 32, 2 => 4, _ => width > 0xFF ? 2 : 1 }), depth + 1);
        return width;
    }

    public static void CheckAttribute(Hdf5Bytes message)
    {
        var (isPadded, sharing) = (message.Number(1) is var version && version == 1, message.Number(1));
        var (typeLength, spaceLength) = (message.Skip(2).Number(2), message.Number(2));
        Require(isPadded || sharing == 0);
        var width = Width(message.Skip(version == 3 ? 1 : 0).SkipName(isPadded));
        var sizes = Sizes(message.SkipPadding(isPadded ? typeLength : 0));
        message.SkipPadding(isPadded ? spaceLength : 0).Skip(Product(sizes) * width);
    }

    public static void CheckFillValue(Hdf5Bytes message)
    {
        var isDefined = message.Number(1) < 3 ? message.Skip(2).Number(1) == 1 : (message.Number(1) & 0x30) == 0x20;
        message.Skip(isDefined ? message.Number(4) : 0);
    }

    /// <summary>Other filters than deflate, shuffle and the checksum allocate what their own settings claim.</summary>
    public static void CheckFilters(Hdf5Bytes message)
    {
        var (isOld, count) = (message.Number(1) == 1, message.Number(1));
        for (message.Skip(isOld ? 6 : 0); count > 0; count--)
        {
            Require(message.Number(2) is 1 or 2 or 3);
            var (isNamed, settings) = (isOld && message.Number(2) > 0, message.Skip(2).Number(2));
            (isNamed ? message.SkipName(isPadded: true) : message).Skip(4 * settings).SkipPadding(isOld ? 4 * settings : 0);
        }
    }

    /// <summary>Links and attributes must be in the header itself, and not in a heap with an index.</summary>
    public static void CheckNoIndex(Hdf5Bytes message, int counterWidth) =>
        Require(message.Skip((message.Skip(1).Number(1) & 1) == 1 ? counterWidth : 0).Skip(8).Number(8) == Nowhere);

    /// <summary>The address that a link leads to. One by name could lead to itself, or to another file.</summary>
    public static ulong Target(Hdf5Bytes message)
    {
        var flags = (int)message.Skip(1).Number(1);
        Require((flags & 8) == 0 || message.Number(1) == 0);
        var nameLength = message.Skip((flags & 4) > 0 ? 8 : 0).Skip((flags & 16) > 0 ? 1 : 0).Number(1 << (flags & 3));
        return message.Skip(nameLength).Number(8);
    }

    public static double Product(IEnumerable<double> sizes) => sizes.Aggregate(1.0, (product, size) => product * size);
}
