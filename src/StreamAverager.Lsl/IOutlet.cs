using System.Numerics;

namespace StreamAverager.Lsl;

/// <summary>
/// A published stream. Pushing never waits: a consumer that falls too far behind loses its oldest data and holds up nobody else.
/// One thread pushes at a time. Disposing gives consumers a moment to take what is queued.
/// </summary>
public interface IOutlet : IDisposable
{
    /// <summary>The stream as consumers see it.</summary>
    StreamInfo Info { get; }

    /// <summary>Whether anyone is subscribed.</summary>
    bool HasConsumers { get; }

    /// <summary>How many chunks wait for the slowest consumer, where the back end can tell.</summary>
    int Backlog { get; }

    /// <summary>How many chunks slow consumers have lost in all, where the back end can tell.</summary>
    long Dropped { get; }

    /// <summary>Why a consumer was last turned away, where the back end can tell; null if none was.</summary>
    string? Refusal => null;

    /// <summary>Sends numeric samples as one chunk, converted to the stream's format.</summary>
    /// <param name="values">One row per sample.</param>
    /// <param name="stamps">One stamp per sample, usually from <see cref="LslClock"/>.</param>
    void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps) where T : unmanaged, INumberBase<T>;

    /// <summary>Sends one sample of a string stream.</summary>
    void PushText(ReadOnlySpan<string> values, double stamp);
}
