namespace StreamAverager.Formats;

/// <summary>What can happen to a stream while a node reads it.</summary>
public enum ArrivalKind
{
    /// <summary>It connected.</summary>
    Opened,

    /// <summary>Samples came.</summary>
    Samples,

    /// <summary>It was lost, or the run ended.</summary>
    Closed,
}

/// <summary>One step of a live run, as the node's own recording keeps it.</summary>
public readonly struct Arrival(ArrivalKind kind, int stream, long position, RawBlock block = default)
{
    /// <summary>What happened.</summary>
    public ArrivalKind Kind => kind;

    /// <summary>An index into the recording's streams.</summary>
    public int Stream => stream;

    /// <summary>The byte of the file at which it stands.</summary>
    public long Position => position;

    /// <summary>The samples, valid until the next step is asked for.</summary>
    public RawBlock Block => block;
}
