using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>The reader of a format. It only fills chunks, of which each stream has one.</summary>
internal abstract class FileRecording : IRecording
{
    private readonly Dictionary<int, Chunk> _chunks = [];

    public abstract IReadOnlyList<StreamInfo> Streams { get; }

    public virtual IReadOnlyList<Remark> Remarks => [];

    public RawBlock Read(int stream, int most)
    {
        if (!_chunks.TryGetValue(stream, out var chunk) || chunk.Capacity != most)
            _chunks[stream] = chunk = new Chunk(Streams[stream], most);
        if (Read(stream, chunk))
            return chunk;
        _chunks.Remove(stream);
        return default;
    }

    /// <summary>Fills a chunk with the next samples of a stream. False at its end.</summary>
    public abstract bool Read(int stream, Chunk chunk);

    public virtual bool IsEmpty(int stream) => false;

    public virtual bool Resumes(int stream, int earlier) => false;

    /// <summary>The stamp so many seconds into the stored samples, in a format that leaves out its pauses. Null in the others.</summary>
    public virtual double? TimeAt(double onset) => null;

    public virtual IEnumerable<Arrival>? Arrivals => null;

    public virtual bool WasFoundBy(int stream, string search) => false;

    public abstract void Dispose();
}
