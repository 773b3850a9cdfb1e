using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A recording as the LSL streams that it could have come from. Each is read on its own, in bounded memory.</summary>
internal interface IRecording : IDisposable
{
    IReadOnlyList<StreamInfo> Streams { get; }

    /// <summary>Fills a chunk with the next samples of a stream. False at its end.</summary>
    /// <exception cref="InputException">The file has a mistake.</exception>
    bool Read(int stream, Chunk chunk);
}
