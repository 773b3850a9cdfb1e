using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>One pipeline's state, in a buffer that is reused.</summary>
internal sealed class PipelineSnapshot : IDisposable
{
    private readonly BinaryWriter _writer = new(new MemoryStream());
    private long _changes = -1;

    /// <summary>Whether any marker or matrix has been counted.</summary>
    public bool HasData { get; private set; }

    public ReadOnlyMemory<byte> Bytes => ((MemoryStream)_writer.BaseStream).GetBuffer().AsMemory(0, (int)_writer.BaseStream.Position);

    /// <summary>Call it on the pipeline's thread. False if nothing has changed.</summary>
    public bool Refresh(IReadOnlyList<Node> nodes)
    {
        var events = nodes.SelectMany(node => node.Inputs).Where(link => link.Kind != StreamKind.Signal).Sum(link => link.Count);
        var changes = events + nodes.Sum(node => node.Calls);
        // A stream that the graph refused must not be the one that the next start opens with.
        if (changes == _changes || nodes.Any(node => node.Failure is InputException or MisfitException))
            return false;

        _writer.BaseStream.Position = 0;
        NodeState.Save(nodes, _writer);
        (_changes, HasData) = (changes, events > 0);
        return true;
    }

    public void Dispose() => _writer.Dispose();
}
