using System.Buffers.Binary;

namespace StreamAverager.Formats;

/// <summary>The blocks of a FIF file, gzipped or not. Whatever does not fit throws <see cref="InvalidDataException"/>.</summary>
internal sealed class FifFile
{
    private const int MostDepth = 32, MostTags = 1 << 22, MostDescription = 256 << 20, MatrixEnd = 16;

    private static readonly FifBlockKind[] RawBlocks = [FifBlockKind.Raw, FifBlockKind.Continuous, FifBlockKind.ShieldedRaw];

    private FifFile(string path, Func<FifBlockKind, bool> isEnough)
    {
        Path = path;
        using var bytes = Open();
        var open = new Stack<FifBlock>([Root]);
        foreach (var tag in Tags(bytes))
        {
            if (tag.Kind == FifKind.BlockStart)
            {
                var block = new FifBlock(tag.Numbers() is [var kind] ? (FifBlockKind)(int)kind : 0);
                open.Peek().Children.Add(block);
                open.Push(open.Count < MostDepth ? block : throw new InvalidDataException(Invariant($"its blocks nest {MostDepth} deep")));
                if (isEnough(block.Kind))
                    return;
            }
            else if (tag.Kind != FifKind.BlockEnd)
            {
                open.Peek().Tags.Add(tag);
            }
            else if (open.Count > 1)
            {
                open.Pop();
            }
        }

        IsCutShort = open.Count > 1;
    }

    /// <summary>How every FIF file begins: with a tag that identifies it.</summary>
    public static ReadOnlySpan<byte> Magic => [0, 0, 0, (byte)FifKind.FileId, 0, 0, 0, (byte)FifType.Id];

    public string Path { get; }

    public FifBlock Root { get; } = new(0);

    /// <summary>Whether it ends within a block.</summary>
    public bool IsCutShort { get; }

    /// <summary>The block of a recording's samples, if it has one.</summary>
    public FifBlock? Raw => Root.Blocks(RawBlocks).FirstOrDefault();

    /// <summary>The block of single epochs, if it has one.</summary>
    public FifBlock? Epochs => Root.Blocks(FifBlockKind.Epochs).FirstOrDefault();

    public static FifFile Read(string path) => new(path, _ => false);

    /// <summary>Reads only as far as the first block of samples.</summary>
    public static FileKind KindOf(string path)
    {
        var start = new FifFile(path, kind => RawBlocks.Contains(kind) || kind is FifBlockKind.Epochs or FifBlockKind.Evoked);
        return start.Raw is not null ? FileKind.Recording
            : start.Epochs is not null ? FileKind.Epochs
            : start.Root.Blocks(FifBlockKind.Evoked).Any() ? FileKind.Averages
            : FileKind.Unknown;
    }

    /// <summary>Opens the bytes that the tags' positions point into.</summary>
    public ByteSource Open() => ByteSource.Of(Path, onCut: _ => { });

    /// <summary>This file, and those that it goes on in if it was split.</summary>
    public List<FifFile> Parts(ReadReport report)
    {
        const int NextFile = 2;
        List<FifFile> parts = [this];
        while (parts[^1].Root.Blocks(FifBlockKind.Reference).FirstOrDefault(link =>
            link.Number(FifKind.ReferenceRole) == NextFile) is { } link)
        {
            var name = link.Text(FifKind.ReferenceName).Split('/', '\\')[^1];

            // People rename the parts and leave the names inside them.
            string[] places = [Files.Beside(Path, name), Files.NumberedAfter(Path).ElementAt(parts.Count - 1)];
            if (places.FirstOrDefault(place => File.Exists(place) && !parts.Exists(part => part.Path == place)) is not { } next)
            {
                report.Warn($"{parts[^1].Path} goes on in '{name}', which is not beside it. What comes before that part is read.");
                break;
            }

            if (next != places[0])
                report.Warn($"{parts[^1].Path} goes on in '{name}', which is not there. {next} is read instead.");
            parts.Add(Read(next));
        }

        return parts;
    }

    private static IEnumerable<FifTag> Tags(ByteSource bytes)
    {
        var (jumps, described, count) = (new HashSet<long>(), 0L, 0);
        for (long position = 0; HeaderAt(bytes, position) is var (kind, type, size, next);)
        {
            if (size < 0 || ++count > MostTags || (next > 0 && !jumps.Add(next)))
                throw new InvalidDataException(Invariant($"it is damaged at byte {position}, or has over {MostTags:N0} tags"));

            var start = position + FifTag.HeaderLength;
            var kept = kind switch
            {
                FifKind.Buffer => 0,
                FifKind.Epoch => Math.Min(size, MatrixEnd),
                _ => Enum.IsDefined(kind) ? size : 0,
            };
            if ((described += kept) > MostDescription)
                throw new InvalidDataException(Invariant($"it claims more than {MostDescription >> 20} MB besides its samples"));

            var data = bytes.UpTo(start + size - kept, kept).ToArray();
            var held = (int)(bytes.Reach(start + size) - start);
            if (Enum.IsDefined(kind) && (held == size || kind == FifKind.Buffer))
                yield return new FifTag(kind, type, start, held, data);
            if (held < size || next < 0)
                yield break;
            position = next > 0 ? next : start + size;
        }
    }

    private static (FifKind, FifType, int Size, int Next)? HeaderAt(ByteSource bytes, long position) =>
        bytes.UpTo(position, FifTag.HeaderLength) is { Length: FifTag.HeaderLength } header
            ? ((FifKind)BinaryPrimitives.ReadInt32BigEndian(header), (FifType)BinaryPrimitives.ReadInt32BigEndian(header[4..]),
                BinaryPrimitives.ReadInt32BigEndian(header[8..]), BinaryPrimitives.ReadInt32BigEndian(header[12..]))
            : null;
}
