namespace StreamAverager.Lsl;

/// <summary>A way onto the LSL network. Safe to use from any thread.</summary>
public interface ILsl
{
    /// <summary>How long a search must last for every outlet on a lab's network to answer.</summary>
    TimeSpan ShortestSearch => TimeSpan.FromMilliseconds(300);

    /// <summary>Asks for streams, waits, and returns all that answered.</summary>
    /// <exception cref="LslException">The question could not be sent.</exception>
    Task<IReadOnlyList<StreamInfo>> ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation = default);

    /// <summary>Subscribes to a stream that <see cref="ResolveAsync"/> found.</summary>
    /// <exception cref="LslException">The stream has gone, or does not keep to the protocol.</exception>
    Task<IInlet> OpenInletAsync(StreamInfo stream, CancellationToken cancellation = default);

    /// <summary>Publishes a stream until the outlet is disposed.</summary>
    /// <exception cref="LslException">No port is free.</exception>
    IOutlet OpenOutlet(StreamInfo stream);
}
