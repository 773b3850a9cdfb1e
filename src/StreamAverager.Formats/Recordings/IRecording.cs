using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A recording as the LSL streams that it could have come from. Each is read on its own, in bounded memory.</summary>
public interface IRecording : IDisposable
{
    /// <summary>What each stream says about itself.</summary>
    IReadOnlyList<StreamInfo> Streams { get; }

    /// <summary>The next samples of a stream, no more than <paramref name="most"/>. None at its end.</summary>
    /// <exception cref="InputException">The file has a mistake.</exception>
    RawBlock Read(int stream, int most);

    /// <summary>The bad spans and joins among its annotations, which are in its marker stream too, but without their lengths.</summary>
    IReadOnlyList<Remark> Remarks => [];

    /// <summary>Whether a stream is known to have no samples.</summary>
    bool IsEmpty(int stream) => false;

    /// <summary>Whether a stream is an earlier one's source again, after it was lost and came back.</summary>
    bool Resumes(int stream, int earlier) => false;

    /// <summary>All the streams in the order in which a node received them; null if the recording does not keep that.</summary>
    IEnumerable<Arrival>? Arrivals => null;

    /// <summary>Whether the node that made the recording found a stream in a search of just this description.</summary>
    bool WasFoundBy(int stream, string search) => false;
}
