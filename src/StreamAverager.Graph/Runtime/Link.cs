namespace StreamAverager.Graph;

/// <summary>The way from one box to another.</summary>
internal sealed class Link(string name, Node from, Node to, StreamKind kind)
{
    /// <summary>The input as the graph names it.</summary>
    public string Name => name;

    public Node From => from;

    public Node To => to;

    public StreamKind Kind => kind;

    public Layout? Layout { get; set; }

    /// <summary>The stamp of the newest sample that has passed; NaN once the receiver has been flushed.</summary>
    public double Newest { get; set; } = double.NaN;

    /// <summary>The stamp of the first sample since the receiver was last flushed.</summary>
    public double Oldest { get; set; }

    /// <summary>The samples, markers or matrices that have passed.</summary>
    public long Count { get; set; }
}
