using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A recording as the LSL streams that it could have come from. Each is read on its own, in bounded memory.</summary>
internal interface IRecording : IDisposable
{
    IReadOnlyList<StreamInfo> Streams { get; }

    /// <summary>Fills a chunk with the next samples of a stream. False at its end.</summary>
    /// <exception cref="InputException">The file has a mistake.</exception>
    bool Read(int stream, Chunk chunk);

    /// <summary>Whether a stream is known to have no samples.</summary>
    bool IsEmpty(int stream) => false;

    /// <summary>Whether a stream is an earlier one's source again, after it was lost and came back.</summary>
    bool Resumes(int stream, int earlier) => false;
}
