namespace StreamAverager.Formats;

/// <summary>A block of a FIF file, with its tags and the blocks within it.</summary>
internal sealed class FifBlock(FifBlockKind kind)
{
    public FifBlockKind Kind => kind;

    public List<FifTag> Tags { get; } = [];

    public List<FifBlock> Children { get; } = [];

    /// <summary>The blocks of some kinds at any depth, in the order of the file.</summary>
    public IEnumerable<FifBlock> Blocks(params FifBlockKind[] kinds) =>
        Children.SelectMany(child => kinds.Contains(child.Kind) ? [child] : child.Blocks(kinds));

    public List<FifTag> All(FifKind wanted) => Tags.FindAll(tag => tag.Kind == wanted);

    /// <summary>The data of the first tag of a kind; empty if there is none.</summary>
    public byte[] Bytes(FifKind wanted) => All(wanted) is [var tag, ..] ? tag.Data : [];

    public double[] Numbers(FifKind wanted) => All(wanted) is [var tag, ..] ? tag.Numbers() : [];

    public double? Number(FifKind wanted) => Numbers(wanted) is [var number, ..] && double.IsFinite(number) ? number : null;

    public string Text(FifKind wanted) => FifText.Decode(Bytes(wanted));
}
