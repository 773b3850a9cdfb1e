using System.Buffers;
using System.Numerics;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl;

/// <summary>A network with nobody on it, which opens no socket. Its outlets do the work of encoding, and then discard the bytes.</summary>
public sealed class SilentLsl : ILsl
{
    /// <inheritdoc/>
    public Task<IReadOnlyList<StreamInfo>> ResolveAsync(StreamQuery query, TimeSpan wait, CancellationToken cancellation = default) =>
        Task.Delay(wait, cancellation).ContinueWith<IReadOnlyList<StreamInfo>>(_ => [], cancellation, default, TaskScheduler.Default);

    /// <inheritdoc/>
    public Task<IInlet> OpenInletAsync(StreamInfo stream, CancellationToken cancellation = default) =>
        throw new LslException($"{stream} is not on this network.");

    /// <inheritdoc/>
    public IOutlet OpenOutlet(StreamInfo stream) => new EncodingOutlet(stream);

    private sealed class EncodingOutlet(StreamInfo info) : IOutlet
    {
        private readonly ArrayBufferWriter<byte> _bytes = new();

        public StreamInfo Info => info;

        public bool HasConsumers => true;

        public int Backlog => 0;

        public long Dropped => 0;

        public void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps) where T : unmanaged, INumberBase<T>
        {
            _bytes.ResetWrittenCount();
            SampleEncoder.Write(_bytes, info, values, stamps);
        }

        public void PushText(ReadOnlySpan<string> values, double stamp) => SampleValues.Check(info, text: true, values.Length, 1);

        public void Dispose() => _bytes.Clear();
    }
}
