using StreamAverager.Lsl.Managed;

namespace StreamAverager.Lsl;

/// <summary>LSL protocol 1.10 in managed code, with no native library.</summary>
/// <param name="config">Where to look and listen; usually <see cref="LslConfig.Load()"/>.</param>
public sealed class ManagedLsl(LslConfig config) : ILsl
{
    /// <inheritdoc/>
    public Task<IReadOnlyList<StreamInfo>> ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation = default) =>
        new Resolver(config, query).RunAsync(wait, cancellation);

    /// <inheritdoc/>
    public async Task<IInlet> OpenInletAsync(StreamInfo stream, CancellationToken cancellation = default) =>
        await Task.Factory.StartNew(
            () => Inlet.Open(stream, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .ConfigureAwait(false);

    /// <inheritdoc/>
    public IOutlet OpenOutlet(StreamInfo stream) => new Outlet(config, stream);
}
