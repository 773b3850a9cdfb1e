using static StreamAverager.Formats.Hdf5Messages;

namespace StreamAverager.Formats;

/// <summary>
/// Walks a MAT-file of version 7.3 before PureHDF does, which allocates whatever size the file claims and follows a loop until the stack
/// overflows. It reads no values. What it does not know, MATLAB does not write, and is refused.
/// </summary>
internal sealed class Hdf5Check
{
    public const string Refusal =
        "it is a MAT-file of version 7.3 that is damaged or of a rare make. In MATLAB, load it and save it with the option -v7";

    private const int Start = 512, MostHeaderParts = 256, MostStructureBytes = 64 << 20, MostTileBytes = 64 << 20;
    private const int TightestDeflate = 1032;

    private readonly Stream _file;
    private readonly long _length;
    private readonly Stack<ulong> _waiting = [];
    private readonly Stack<(ulong Tree, ulong Heap)> _waitingGroups = [];
    private readonly HashSet<ulong> _objects = [];
    private readonly HashSet<(ulong Tree, ulong Heap)> _groups = [];

    // No two structures share bytes, so together they fit in the file. That bounds the walk, whatever points where.
    private double _unclaimed;

    private Hdf5Check(Stream file) => (_file, _length, _unclaimed) = (file, file.Length - Start, file.Length - Start);

    private enum Message
    {
        Nothing = 0,
        Dataspace = 1,
        LinkInfo = 2,
        Datatype = 3,
        OldFillValue = 4,
        FillValue = 5,
        Link = 6,
        Layout = 8,
        GroupInfo = 10,
        Filters = 11,
        Attribute = 12,
        Comment = 13,
        OldDate = 14,
        Continuation = 16,
        SymbolTable = 17,
        Date = 18,
        AttributeInfo = 21,
        LinkCount = 22,
    }

    /// <exception cref="InvalidDataException">The file claims more than it holds, has a loop, or is of a rare make.</exception>
    public static void Run(Stream file)
    {
        var check = new Hdf5Check(file);
        for (check.Visit(check.Root()); check._waiting.TryPop(out var address);)
        {
            check.CheckObject(address);
            while (check._waitingGroups.TryPop(out var group))
                check.CheckGroup(group.Tree, group.Heap);
        }

        file.Position = 0;
    }

    public static void Require(bool isSound)
    {
        if (!isSound)
            throw new InvalidDataException(Refusal);
    }

    private ulong Root()
    {
        const ulong Signature = 0x0A1A0A0D46444889, EightByteSizes = 0x0808;
        var block = Peek(0, 80);
        Require(block.Number(8) == Signature);
        var version = block.Number(1);
        Require(block.Skip(version < 2 ? 4 : 0).Number(2) == EightByteSizes);
        Require(block.Skip(version switch { 0 => 9, 1 => 13, _ => 1 }).Number(8) == Start);
        return block.Skip(version < 2 ? 32 : 16).Number(8);
    }

    private void Visit(ulong address)
    {
        if (_objects.Add(address))
            _waiting.Push(address);
    }

    private void VisitGroup(Hdf5Bytes table)
    {
        if ((table.Number(8), table.Number(8)) is var group && _groups.Add(group))
            _waitingGroups.Push(group);
    }

    private void CheckObject(ulong address)
    {
        var (spaces, widths, layouts, isPacked) = (new List<double[]>(), new List<double>(), new List<Hdf5Bytes>(), false);
        foreach (var (kind, message) in Messages(address))
        {
            switch (kind)
            {
                case Message.Dataspace: spaces.Add(Sizes(message)); break;
                case Message.Datatype: widths.Add(Width(message)); break;
                case Message.Layout: layouts.Add(message); break;
                case Message.Filters: CheckFilters(message); isPacked = true; break;
                case Message.OldFillValue: message.Skip(message.Number(4)); break;
                case Message.FillValue: CheckFillValue(message); break;
                case Message.Attribute: CheckAttribute(message); break;
                case Message.LinkInfo: CheckNoIndex(message, counterWidth: 8); break;
                case Message.AttributeInfo: CheckNoIndex(message, counterWidth: 2); break;
                case Message.Link: Visit(Target(message)); break;
                case Message.SymbolTable: VisitGroup(message); break;
                default: Require(Enum.IsDefined(kind)); break;
            }
        }

        if ((layouts, spaces, widths) is ([var layout], [var sizes], [var width]))
            CheckArray(layout, sizes, width, isPacked);
        else
            Require(layouts.Count == 0);
    }

    private IEnumerable<(Message Kind, Hdf5Bytes Bytes)> Messages(ulong address)
    {
        const ulong NewHeader = 0x025244484F, Shared = 2;
        var head = Peek(address, 40);
        var (before, start) = (head.Left, head.Number(5));
        var (isOld, flags) = ((byte)start == 1, (int)head.Number(1));
        Require(isOld || start == NewHeader);
        var length = isOld
            ? head.Skip(2).Number(4)
            : head.Skip((flags & 32) > 0 ? 16 : 0).Skip((flags & 16) > 0 ? 4 : 0).Number(1 << (flags & 3));
        var prefix = isOld ? 8 : (flags & 4) > 0 ? 6 : 4;

        List<Hdf5Bytes> parts = [Read(address + (ulong)(isOld ? 16 : before - head.Left), length)];
        for (var i = 0; i < parts.Count; i++)
        {
            for (var part = parts[i]; part.Left > (isOld ? 0 : prefix);)
            {
                var (kind, size) = ((Message)part.Number(isOld ? 2 : 1), part.Number(2));
                Require((part.Number(1) & Shared) == 0 && parts.Count <= MostHeaderParts);
                var message = new Hdf5Bytes(part.Skip(prefix - (isOld ? 5 : 4)).Take(size));
                if (kind != Message.Continuation)
                    yield return (kind, message);
                else
                    parts.Add(isOld ? Read(message.Number(8), message.Number(8)) : Read(message.Number(8) + 4, message.Number(8) - 8));
            }
        }
    }

    private void CheckGroup(ulong tree, ulong heap)
    {
        const ulong Plain = 0, Group = 1;
        var names = Read(heap, 32).Skip(8);
        var length = names.Number(8);
        Claim(names.Skip(8).Number(8), length);
        foreach (var (_, node) in Leaves(tree, keyLength: 8))
        {
            for (var entries = Read(node + 8, 40 * Read(node, 8).Skip(6).Number(2)); entries.Left > 0;)
            {
                Visit(entries.Skip(8).Number(8));

                // An entry may repeat where its group's table is, and the library then goes by the entry.
                var (kind, table) = (entries.Number(4), new Hdf5Bytes(entries.Skip(4).Take(16)));
                Require(kind is Plain or Group);
                if (kind == Group)
                    VisitGroup(table);
            }
        }
    }

    private void CheckArray(Hdf5Bytes layout, double[] sizes, double width, bool isPacked)
    {
        const ulong InHeader = 0, InOnePiece = 1, InTiles = 2;
        var (version, kind, bytes) = (layout.Number(1), layout.Number(1), Product(sizes) * width);
        Require((version, kind) is (3 or 4, InHeader or InOnePiece) or (3, InTiles));
        if (kind == InHeader)
            Require(layout.Take(layout.Number(2)).Length >= bytes);
        else if (kind == InTiles)
            CheckTiles(layout, sizes, width, isPacked);
        else if (bytes > 0)
            Claim(layout.Number(8), bytes);
    }

    private void CheckTiles(Hdf5Bytes layout, double[] sizes, double width, bool isPacked)
    {
        Require(layout.Number(1) == (ulong)sizes.Length + 1);
        var (tree, stored, count) = (layout.Number(8), 0.0, 0);
        var tile = Array.ConvertAll(sizes, _ => (double)layout.Number(4));
        foreach (var (key, address) in tree == Nowhere ? [] : Leaves(tree, keyLength: 16 + (8 * sizes.Length)))
        {
            var length = key.Number(4);
            Claim(address, length);
            (stored, count) = (stored + length, count + 1);
        }

        // Tiles that were never written would read as endless zeros.
        var (tiles, tileBytes) = (Product(sizes.Zip(tile, (size, step) => Math.Ceiling(size / step))), Product(tile) * width);
        Require(tileBytes <= MostTileBytes && tiles <= count && tiles * tileBytes <= stored * (isPacked ? TightestDeflate : 1));
    }

    /// <summary>What a B-tree points to, each with its key.</summary>
    private IEnumerable<(Hdf5Bytes Key, ulong Address)> Leaves(ulong root, int keyLength)
    {
        for (var nodes = new Stack<(ulong Address, ulong? Level)>([(root, null)]); nodes.TryPop(out var node);)
        {
            var head = Read(node.Address, 24).Skip(5);
            var (level, count) = (head.Number(1), head.Number(2));
            Require(level == (node.Level ?? level));
            for (var entries = Read(node.Address + 24, count * (ulong)(keyLength + 8)); entries.Left > 0;)
            {
                var (key, child) = (new Hdf5Bytes(entries.Take(keyLength)), entries.Number(8));
                if (level > 0)
                    nodes.Push((child, level - 1));
                else
                    yield return (key, child);
            }
        }
    }

    private void Claim(ulong address, double length) => Require(address + length <= _length && (_unclaimed -= length) >= 0);

    private Hdf5Bytes Read(ulong address, ulong length)
    {
        Claim(address, length);
        Require(length <= MostStructureBytes);
        return Peek(address, (int)length);
    }

    private Hdf5Bytes Peek(ulong address, int most)
    {
        Claim(address, 0);
        var bytes = new byte[Math.Min(most, _length - (long)address)];
        _file.Position = Start + (long)address;
        _file.ReadExactly(bytes);
        return new(bytes);
    }
}
